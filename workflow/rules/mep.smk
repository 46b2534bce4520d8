# Motor evoked potentials, one participant to a job.


rule mep:
    input:
        files=recording_files("tms"),
    output:
        table=f"{PARTICIPANT}/mep.tsv",
        sweeps=f"{PARTICIPANT}/mep_sweeps.tsv",
        traces=f"{PARTICIPANT}/traces.npz",
        notes=f"{PARTICIPANT}/mep_notes.tsv",
    group:
        "participant"
    resources:
        mem_mb=1500,
        runtime=10,
    params:
        runs=runs("tms"),
        affected=affected,
        settings=setting("tms"),
    script:
        stamped("mep/mep.py")
