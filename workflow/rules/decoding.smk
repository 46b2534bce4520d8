# Motor imagery: each participant by themselves, then transfer between them and the scores.


rule decode:
    input:
        files=recording_files("eeg"),
    output:
        **part_outputs("decoding"),
        decoders=directory(f"{STUDY}/decoders/{{participant}}"),
    log:
        f"{LOGS}/decode/{{participant}}.log",
    group:
        "participant"
    conda:
        "../../envs/rehabflow.yaml"
    threads: 1
    resources:
        mem_mb=3000,
        runtime=120,
    params:
        sessions=ordered_sessions("decoding"),
        affected=affected,
        settings=section("decoding"),
        eeg=section("eeg"),
        seed=section("seed"),
    script:
        "../../scripts/decode.py"


rule decoding:
    input:
        all_parts("decoding"),
    output:
        **table_outputs("decoding"),
        notes=f"{STEPS}/decoding_notes.tsv",
    log:
        f"{LOGS}/decoding.log",
    conda:
        "../../envs/rehabflow.yaml"
    threads: 1
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        settings=section("decoding"),
        tasks=of_study(lambda study: list(study.settings.eeg.events)),
        seed=section("seed"),
    script:
        "../../scripts/decoding.py"
