# Predicting the gain from the first visit.

from rehabflow.core.version import made_by
from rehabflow.prognosis.topic import fit_folders, fitted_on, gain_visits

outcome_scale = of_job(lambda study, job: study.settings.scales[job.outcome], "the outcome's entry in scales")


rule fit_prognosis:
    input:
        tables("clinical", "participants", "baseline"),
    output:
        scores=f"{STEPS}/prognosis/{{outcome}}/scores.tsv",
        predictions=f"{STEPS}/prognosis/{{outcome}}/predictions.tsv",
        frequencies=f"{STEPS}/prognosis/{{outcome}}/frequencies.tsv",
        strata=f"{STEPS}/prognosis/{{outcome}}/strata.tsv",
        notes=f"{STEPS}/prognosis/{{outcome}}/notes.tsv",
        models=f"{STEPS}/prognosis/{{outcome}}/models.json",
    resources:
        mem_mb=1000,
        runtime=30,
    params:
        settings=setting("prognosis"),
        search=setting("association"),
        scale=outcome_scale,
        catalogue=catalogue,
        validation=setting("validation"),
        visits=of_study(gain_visits, "the visits up to prognosis.visit"),
        seed=setting("seed"),
    script:
        stamped("prognosis/fit_prognosis.py")


rule prognosis:
    input:
        files_in(fit_folders, "scores.tsv", "predictions.tsv", "frequencies.tsv", "strata.tsv", "models.json"),
    output:
        scores=f"{STUDY}/models/prognosis.tsv",
        predictions=f"{STUDY}/models/prognosis_predictions.tsv",
        frequencies=f"{STUDY}/models/prognosis_frequencies.tsv",
        strata=f"{STUDY}/models/prognosis_strata.tsv",
        models=f"{STUDY}/models/prognosis_models.json",
    group:
        "summary"
    resources:
        **SMALL,
    params:
        study=of_study(fitted_on, "the settings that are stored with the models"),
        made_by=made_by(),
    script:
        stamped("prognosis/prognosis.py")
