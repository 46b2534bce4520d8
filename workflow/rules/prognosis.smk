# Predicting the gain from the first visit.


rule fit_prognosis:
    input:
        tables("clinical", "participants", "baseline"),
    output:
        scores=f"{STEPS}/prognosis/{{outcome}}/scores.tsv",
        predictions=f"{STEPS}/prognosis/{{outcome}}/predictions.tsv",
        frequencies=f"{STEPS}/prognosis/{{outcome}}/frequencies.tsv",
        notes=f"{STEPS}/prognosis/{{outcome}}/notes.tsv",
        models=f"{STEPS}/prognosis/{{outcome}}/models.json",
    log:
        f"{LOGS}/fit_prognosis/{{outcome}}.log",
    conda:
        "../../envs/rehabflow.yaml"
    threads: 1
    resources:
        mem_mb=1000,
        runtime=30,
    params:
        settings=section("prognosis"),
        search=section("association"),
        scale=lambda wildcards: STUDIES[wildcards.study].settings.scales[wildcards.outcome],
        validation=section("validation"),
        visits=section("visits"),
        seed=section("seed"),
    script:
        "../../scripts/fit_prognosis.py"


rule prognosis:
    input:
        unpack(prognosis_parts),
    output:
        scores=f"{STUDY}/models/prognosis.tsv",
        predictions=f"{STUDY}/models/prognosis_predictions.tsv",
        frequencies=f"{STUDY}/models/prognosis_frequencies.tsv",
        models=f"{STUDY}/models/prognosis_models.json",
    log:
        f"{LOGS}/prognosis.log",
    group:
        "summary"
    conda:
        "../../envs/rehabflow.yaml"
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        study=of_study(plan.fitted_on),
    script:
        "../../scripts/prognosis.py"
