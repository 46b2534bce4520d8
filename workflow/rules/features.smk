# From the cohort's tables to a row of features for each participant.

ready_made_features = of_job(
    lambda study, job: study.ready_made.get(job.matrix, []), "the sheet of ready-made features"
)
MEASURED = ["erd", "coherence", "mep", "rest", "strength"]
SOURCES = {"baseline": MEASURED, "change": MEASURED, "slope": ["slopes"], "therapy": [*MEASURED, "sessions", "therapy"]}
matrix_sources = lambda wildcards: tables_of(wildcards, ["participants", "recordings", *SOURCES[wildcards.matrix]])


rule slopes:
    input:
        tables("sessions", "erd", "decoding"),
    output:
        therapy=f"{STUDY}/tables/therapy.tsv",
        slopes=f"{STUDY}/tables/slopes.tsv",
        session_tests=f"{STUDY}/tables/session_tests.tsv",
        notes=f"{STEPS}/slopes_notes.tsv",
    group:
        "tables"
    resources:
        **SMALL,
    params:
        erd_column=setting("erd.feature"),
        decoder=of_study(lambda study: study.settings.decoding.decoders[0], "decoding.decoders"),
    script:
        stamped("features/slopes.py")


rule features:
    input:
        unpack(matrix_sources),
    output:
        table=f"{STUDY}/features/{{matrix}}.tsv",
        notes=f"{STEPS}/{{matrix}}_notes.tsv",
    group:
        "tables"
    resources:
        **SMALL,
    params:
        ready_made=ready_made_features,
        visits=setting("visits"),
        erd_column=setting("erd.feature"),
    script:
        stamped("features/features.py")


rule correlations:
    input:
        tables("baseline", "change", "slope"),
    output:
        table=f"{STUDY}/tables/correlations.tsv",
    group:
        "tables"
    resources:
        **SMALL,
    script:
        stamped("features/correlations.py")


rule reliability:
    input:
        tables("sessions", "erd", "coherence", "mep", "rest"),
        halves=planned(plan.halves),
    output:
        table=f"{STUDY}/tables/reliability.tsv",
    group:
        "tables"
    resources:
        **SMALL,
    params:
        erd_column=setting("erd.feature"),
    script:
        stamped("features/reliability.py")
