# What was left out, the study in a few numbers, and its copy for reviewers.


rule exclusions:
    input:
        notes=planned(plan.notes),
    output:
        exclusions=f"{STUDY}/tables/exclusions.tsv",
        warnings=f"{STUDY}/tables/warnings.tsv",
    log:
        f"{LOGS}/exclusions.log",
    group:
        "summary"
    conda:
        "../../envs/rehabflow.yaml"
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        sheet_notes=of_study(lambda study: study.notes),
    script:
        "../../scripts/exclusions.py"


rule metrics:
    input:
        tables("participants", "recordings", "association", "prognosis", "decoding"),
    output:
        metrics=f"{STUDY}/metrics.json",
    log:
        f"{LOGS}/metrics.log",
    group:
        "summary"
    conda:
        "../../envs/rehabflow.yaml"
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        simulated=section("is_simulated"),
    script:
        "../../scripts/metrics.py"


rule export_study:
    input:
        tables("participants", "clinical", "baseline", "change", "slope"),
    output:
        folder=directory(f"{STUDY}/export"),
    log:
        f"{LOGS}/export_study.log",
    group:
        "summary"
    conda:
        "../../envs/rehabflow.yaml"
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        settings=of_study(lambda study: study.settings),
        published=of_study(lambda study: study.published),
    script:
        "../../scripts/export_study.py"
