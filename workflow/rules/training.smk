# BCI training studies: a job for each participant, then the tests across people.


rule feedback_participant:
    input:
        files=recording_files("eeg"),
    output:
        **part_outputs("feedback"),
    log:
        f"{LOGS}/feedback_participant/{{participant}}.log",
    group:
        "participant"
    conda:
        "../../envs/rehabflow.yaml"
    threads: 1
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        sessions=ordered_sessions("feedback"),
        details=run_details,
        settings=section("feedback"),
        eeg=section("eeg"),
        affected=affected,
        seed=section("seed"),
    script:
        "../../scripts/feedback_participant.py"


rule feedback:
    input:
        all_parts("feedback"),
    output:
        **table_outputs("feedback"),
    log:
        f"{LOGS}/feedback.log",
    conda:
        "../../envs/rehabflow.yaml"
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        settings=section("feedback"),
    script:
        "../../scripts/feedback.py"


rule tdcs_participant:
    input:
        files=recording_files("eeg"),
    output:
        **part_outputs("tdcs"),
    log:
        f"{LOGS}/tdcs_participant/{{participant}}.log",
    group:
        "participant"
    conda:
        "../../envs/rehabflow.yaml"
    threads: 1
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        sessions=ordered_sessions("tdcs"),
        details=run_details,
        settings=section("tdcs"),
        eeg=section("eeg"),
        seed=section("seed"),
    script:
        "../../scripts/tdcs_participant.py"


rule tdcs:
    input:
        all_parts("tdcs"),
    output:
        **table_outputs("tdcs"),
    log:
        f"{LOGS}/tdcs.log",
    conda:
        "../../envs/rehabflow.yaml"
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        settings=section("tdcs"),
    script:
        "../../scripts/tdcs.py"


rule gait_participant:
    input:
        files=recording_files("eeg"),
    output:
        **part_outputs("gait"),
    log:
        f"{LOGS}/gait_participant/{{participant}}.log",
    group:
        "participant"
    conda:
        "../../envs/rehabflow.yaml"
    threads: 1
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        sessions=ordered_sessions("gait"),
        details=run_details,
        settings=section("gait"),
        eeg=section("eeg"),
    script:
        "../../scripts/gait_participant.py"


rule gait:
    input:
        all_parts("gait"),
    output:
        **table_outputs("gait"),
    log:
        f"{LOGS}/gait.log",
    conda:
        "../../envs/rehabflow.yaml"
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    script:
        "../../scripts/gait.py"
