"""The columns of the tables of the gait analysis."""

from rehabflow.core.columns import Column
from rehabflow.stats.people import PEOPLE_COLUMNS

GAIT_COLUMNS: dict[str, Column] = {
    **PEOPLE_COLUMNS,
    "bands": ("fixed (gait.bands, the thesis's) or chosen (on the first run alone)", None),
    "low_hz": ("Lower edge of the band that falls most in the first run", "Hz"),
    "high_hz": ("Its upper edge", "Hz"),
    "change_percent": ("Power against the trial's rest; negative is desynchronisation", "%"),
    "accuracy": ("Decisions that match the cue, as published", "%"),
    "balanced_accuracy": ("Mean of that share in imagery and at rest; guessing gives 50 whatever their lengths", "%"),
    "n_decisions": ("Decisions scored", "count"),
    "schedule_accuracy": ("Balanced accuracy of a clock that repeats the training run's timing, without EEG", "%"),
    "on_delay_s": ("Median time from the start of imagery to its detection; negative is too early to be real", "s"),
    "off_delay_s": ("The same from the end of imagery", "s"),
    "time_s": ("Time in the run", "s"),
    "cued": ("Whether imagery was cued", None),
    "decoded": ("Whether the detector said imagery", None),
}
WHO = ["participant_id", "session"]
PARTS = {
    "bands": [*WHO, "low_hz", "high_hz", "change_percent"],
    "accuracy": [
        *WHO,
        "file",
        "bands",
        "accuracy",
        "balanced_accuracy",
        "n_decisions",
        "schedule_accuracy",
        "on_delay_s",
        "off_delay_s",
    ],
    "trace": [*WHO, "file", "bands", "time_s", "cued", "decoded"],
}
