# From the cohort's tables to a row of features for each participant.


rule strength:
    input:
        tables("clinical"),
    output:
        table=f"{STUDY}/tables/strength.tsv",
        notes=f"{STEPS}/strength_notes.tsv",
    log:
        f"{LOGS}/strength.log",
    group:
        "tables"
    conda:
        "../../envs/rehabflow.yaml"
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        settings=section("strength"),
    script:
        "../../scripts/strength.py"


rule slopes:
    input:
        tables("sessions", "erd", "decoding"),
    output:
        therapy=f"{STUDY}/tables/therapy.tsv",
        slopes=f"{STUDY}/tables/slopes.tsv",
        session_tests=f"{STUDY}/tables/session_tests.tsv",
        notes=f"{STEPS}/slopes_notes.tsv",
    log:
        f"{LOGS}/slopes.log",
    group:
        "tables"
    conda:
        "../../envs/rehabflow.yaml"
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        erd_column=of_study(lambda study: study.settings.erd.feature),
        decoder=of_study(lambda study: study.settings.decoding.decoders[0]),
    script:
        "../../scripts/slopes.py"


rule features:
    input:
        unpack(matrix_sources),
    output:
        table=f"{STUDY}/features/{{matrix}}.tsv",
        notes=f"{STEPS}/{{matrix}}_notes.tsv",
    log:
        f"{LOGS}/features/{{matrix}}.log",
    group:
        "tables"
    conda:
        "../../envs/rehabflow.yaml"
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        ready_made=lambda wildcards: STUDIES[wildcards.study].ready_made.get(wildcards.matrix, []),
        visits=section("visits"),
        erd_column=of_study(lambda study: study.settings.erd.feature),
    script:
        "../../scripts/features.py"


rule correlations:
    input:
        tables("baseline", "change", "slope"),
    output:
        table=f"{STUDY}/tables/correlations.tsv",
    log:
        f"{LOGS}/correlations.log",
    group:
        "tables"
    conda:
        "../../envs/rehabflow.yaml"
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    script:
        "../../scripts/correlations.py"
