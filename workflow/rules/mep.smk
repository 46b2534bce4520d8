# Motor evoked potentials, one participant to a job.


rule mep:
    input:
        files=recording_files("tms"),
    output:
        table=f"{PARTICIPANT}/mep.tsv",
        sweeps=f"{PARTICIPANT}/mep_sweeps.tsv",
        traces=f"{PARTICIPANT}/traces.npz",
        notes=f"{PARTICIPANT}/mep_notes.tsv",
    log:
        f"{LOGS}/mep/{{participant}}.log",
    conda:
        "../../envs/rehabflow.yaml"
    params:
        runs=runs("tms"),
        affected=affected,
        settings=section("tms"),
    script:
        "../../scripts/mep.py"
