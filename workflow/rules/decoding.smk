# Motor imagery: each participant by themselves, then transfer between them and the scores.


rule decode:
    input:
        files=recording_files("eeg"),
    output:
        **part_outputs("decoding"),
        decoders=directory(f"{STUDY}/decoders/{{participant}}"),
    group:
        "participant"
    resources:
        mem_mb=3000,
        runtime=120,
    params:
        sessions=ordered_sessions("decoding"),
        affected=affected,
        settings=setting("decoding"),
        eeg=setting("eeg"),
        seed=setting("seed"),
    script:
        stamped("decoding/decode.py")


rule decoding:
    input:
        all_parts("decoding"),
    output:
        **table_outputs("decoding"),
        notes=f"{STEPS}/decoding_notes.tsv",
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        settings=setting("decoding"),
        tasks=of_study(lambda study: list(study.settings.eeg.events), "eeg.events"),
        seed=setting("seed"),
    script:
        stamped("decoding/decoding.py")
