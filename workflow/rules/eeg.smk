# EEG, one participant to a job.


rule epochs:
    input:
        files=recording_files("eeg"),
    output:
        epochs=directory(f"{STUDY}/epochs/{{participant}}"),
        notes=f"{PARTICIPANT}/epochs_notes.tsv",
    log:
        f"{LOGS}/epochs/{{participant}}.log",
    group:
        "participant"
    conda:
        "../../envs/rehabflow.yaml"
    threads: 1
    resources:
        mem_mb=2000,
        runtime=20,
    params:
        runs=runs("eeg"),
        affected=affected,
        eeg=section("eeg"),
    script:
        "../../scripts/epochs.py"


rule erd:
    input:
        epochs=rules.epochs.output.epochs,
    output:
        table=f"{PARTICIPANT}/erd.tsv",
        trials=f"{PARTICIPANT}/trials.tsv",
        maps=f"{PARTICIPANT}/maps.npz",
        notes=f"{PARTICIPANT}/erd_notes.tsv",
    log:
        f"{LOGS}/erd/{{participant}}.log",
    group:
        "participant"
    conda:
        "../../envs/rehabflow.yaml"
    threads: 1
    resources:
        mem_mb=1500,
        runtime=10,
    params:
        settings=section("erd"),
        eeg=section("eeg"),
        drop_shares=drop_shares,
    script:
        "../../scripts/erd.py"


rule coherence:
    input:
        epochs=rules.epochs.output.epochs,
        trials=rules.erd.output.trials,
    output:
        table=f"{PARTICIPANT}/coherence.tsv",
    log:
        f"{LOGS}/coherence/{{participant}}.log",
    group:
        "participant"
    conda:
        "../../envs/rehabflow.yaml"
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        settings=section("coherence"),
        eeg=section("eeg"),
        visits=section("visits"),
    script:
        "../../scripts/coherence.py"
