# What was left out, and the study in a few numbers.


rule exclusions:
    input:
        notes=planned(plan.notes),
    output:
        exclusions=f"{STUDY}/tables/exclusions.tsv",
        warnings=f"{STUDY}/tables/warnings.tsv",
    log:
        f"{LOGS}/exclusions.log",
    conda:
        "../../envs/rehabflow.yaml"
    params:
        sheet_notes=of_study(lambda study: study.notes),
    script:
        "../../scripts/exclusions.py"


rule metrics:
    input:
        tables("participants", "recordings", "association", "prognosis"),
    output:
        metrics=f"{STUDY}/metrics.json",
    log:
        f"{LOGS}/metrics.log",
    conda:
        "../../envs/rehabflow.yaml"
    params:
        simulated=section("is_simulated"),
    script:
        "../../scripts/metrics.py"
