# Field potentials in dyskinesia: a job for each participant, then the cohort's tests.


rule dyskinesia_participant:
    input:
        files=recording_files("lfp"),
    output:
        **part_outputs("dyskinesia"),
    log:
        f"{LOGS}/dyskinesia_participant/{{participant}}.log",
    group:
        "participant"
    conda:
        "../../envs/rehabflow.yaml"
    threads: 1
    resources:
        mem_mb=3000,
        runtime=20,
    params:
        runs=runs("lfp"),
        details=run_details,
        settings=section("lfp"),
        seed=section("seed"),
    script:
        "../../scripts/dyskinesia_participant.py"


rule dyskinesia:
    input:
        all_parts("dyskinesia"),
    output:
        **table_outputs("dyskinesia"),
    log:
        f"{LOGS}/dyskinesia.log",
    conda:
        "../../envs/rehabflow.yaml"
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        alpha=of_study(lambda study: study.settings.lfp.alpha),
    script:
        "../../scripts/dyskinesia.py"


rule lfp_published:
    output:
        table=f"{STUDY}/tables/lfp_published.tsv",
    log:
        f"{LOGS}/lfp_published.log",
    group:
        "summary"
    conda:
        "../../envs/rehabflow.yaml"
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        paths=published_tables("granda2024"),
    script:
        "../../scripts/lfp_published.py"
