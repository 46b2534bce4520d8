# The sheets as tables, simulated or downloaded recordings, and the cohort's tables of signals.


rule sheet:
    output:
        table=f"{STUDY}/tables/{{sheet}}.tsv",
    log:
        f"{LOGS}/sheet/{{sheet}}.log",
    wildcard_constraints:
        sheet="participants|clinical|sessions",
    group:
        "tables"
    conda:
        "../../envs/rehabflow.yaml"
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        records=lambda wildcards: getattr(STUDIES[wildcards.study], wildcards.sheet),
        scales=section("scales"),
    script:
        "../../scripts/sheet.py"


rule simulate:
    output:
        folder=directory(f"{STUDY}/recordings/{{participant}}"),
    log:
        f"{LOGS}/simulate/{{participant}}.log",
    wildcard_constraints:
        study=studies_where(lambda study: study.settings.simulate.design),
    group:
        "participant"
    conda:
        "../../envs/rehabflow.yaml"
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        runs=all_runs,
        affected=affected,
        planted=of_study(lambda study: study.folder / "planted.tsv"),
        settings=section("simulate"),
        seed=section("seed"),
    script:
        "../../scripts/simulate.py"


rule download:
    output:
        folder=directory(f"{STUDY}/recordings/{{participant}}"),
    log:
        f"{LOGS}/download/{{participant}}.log",
    wildcard_constraints:
        study=studies_where(lambda study: not study.settings.simulate.design),
    group:
        "participant"
    conda:
        "../../envs/rehabflow.yaml"
    threads: 1
    resources:
        mem_mb=500,
        runtime=30,
    params:
        runs=all_runs,
        copies=local_files,
    script:
        "../../scripts/download.py"


rule gather:
    input:
        parts=participant_tables,
    output:
        table=f"{STUDY}/tables/{{table}}.tsv",
    log:
        f"{LOGS}/gather/{{table}}.log",
    wildcard_constraints:
        table="|".join(plan.GATHERED),
    group:
        "tables"
    conda:
        "../../envs/rehabflow.yaml"
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    script:
        "../../scripts/gather.py"


rule recordings_used:
    input:
        notes=planned(plan.signal_notes),
    output:
        table=f"{STUDY}/tables/recordings.tsv",
    log:
        f"{LOGS}/recordings_used.log",
    group:
        "tables"
    conda:
        "../../envs/rehabflow.yaml"
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        listed=of_study(plan.listed_recordings),
    script:
        "../../scripts/recordings_used.py"
