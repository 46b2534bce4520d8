# Learning a cursor BCI: a job for each participant, then the tests across people.


rule feedback_participant:
    input:
        files=recording_files("eeg"),
    output:
        **part_outputs("feedback"),
    group:
        "participant"
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        sessions=ordered_sessions("feedback"),
        details=run_details,
        settings=setting("feedback"),
        eeg=setting("eeg"),
        affected=affected,
        seed=setting("seed"),
    script:
        stamped("feedback/feedback_participant.py")


rule feedback:
    input:
        all_parts("feedback"),
    output:
        **table_outputs("feedback"),
    resources:
        **SMALL,
    params:
        settings=setting("feedback"),
    script:
        stamped("feedback/feedback.py")
