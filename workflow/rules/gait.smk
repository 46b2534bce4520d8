# Imagined walking: a job for each participant, then the test across people.


rule gait_participant:
    input:
        files=recording_files("eeg"),
    output:
        **part_outputs("gait"),
    group:
        "participant"
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        sessions=ordered_sessions("gait"),
        details=run_details,
        settings=setting("gait"),
        eeg=setting("eeg"),
    script:
        stamped("gait/gait_participant.py")


rule gait:
    input:
        all_parts("gait"),
    output:
        **table_outputs("gait"),
    resources:
        **SMALL,
    script:
        stamped("gait/gait.py")
