# Doses of tDCS: a job for each participant, then the tests across people.


rule tdcs_participant:
    input:
        files=recording_files("eeg"),
    output:
        **part_outputs("tdcs"),
    group:
        "participant"
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        sessions=ordered_sessions("tdcs"),
        details=run_details,
        settings=setting("tdcs"),
        eeg=setting("eeg"),
        seed=setting("seed"),
    script:
        stamped("tdcs/tdcs_participant.py")


rule tdcs:
    input:
        all_parts("tdcs"),
    output:
        **table_outputs("tdcs"),
    resources:
        **SMALL,
    params:
        settings=setting("tdcs"),
    script:
        stamped("tdcs/tdcs.py")
