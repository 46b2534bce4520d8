# Field potentials in dyskinesia: a job for each participant, then the cohort's tests.

GRANDA = ROOT / "resources/published/granda2024"
granda_tables = of_study(
    lambda study: {path.stem: path for path in sorted(GRANDA.glob("*.tsv"))}, "the published tables"
)


rule dyskinesia_participant:
    input:
        files=recording_files("lfp"),
    output:
        **part_outputs("dyskinesia"),
    group:
        "participant"
    resources:
        mem_mb=3000,
        runtime=20,
    params:
        runs=runs("lfp"),
        details=run_details,
        settings=setting("lfp"),
        seed=setting("seed"),
    script:
        stamped("dyskinesia/dyskinesia_participant.py")


rule dyskinesia:
    input:
        all_parts("dyskinesia"),
    output:
        **table_outputs("dyskinesia"),
    resources:
        **SMALL,
    params:
        alpha=setting("lfp.alpha"),
    script:
        stamped("dyskinesia/dyskinesia.py")


rule lfp_published:
    output:
        table=f"{STUDY}/tables/lfp_published.tsv",
    group:
        "summary"
    resources:
        **SMALL,
    params:
        paths=granda_tables,
    script:
        stamped("dyskinesia/lfp_published.py")
