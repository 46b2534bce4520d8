"""The columns of the tables of ERD/ERS and coherence."""

from rehabflow.core.columns import Column

ERD_COLUMNS: dict[str, Column] = {
    "erd": ("Mean over kept trials of (task power - rest power) / rest power; negative is ERD", "ratio"),
    "erd_pooled": ("The same ratio, with power averaged over the kept trials first", "ratio"),
    "erd_equal_share": ("erd with eeg.drop_share in place of the session's own share", "ratio"),
    "drop_share": ("Share of the session's trials that was dropped", "ratio"),
    "trial": ("Trial, counted from 1 among the file's analysed cues", None),
    "distance": ("Euclidean distance of the trial's ERD/ERS from the session's median", "ratio"),
    "kept": ("Whether the trial was kept", None),
}
ERD_TABLE = [
    "participant_id",
    "session",
    "band",
    "channel",
    "site",
    "erd",
    "erd_pooled",
    "n_trials",
    "drop_share",
    "erd_equal_share",
]
TRIAL_TABLE = ["participant_id", "session", "file", "trial", "distance", "kept"]

COHERENCE_COLUMNS: dict[str, Column] = {
    "pair": ("Two sites of one hemisphere: AH is the affected, UH the unaffected", None),
    "coherence": ("Magnitude-squared coherence during the task", "0 to 1"),
    "imaginary": ("Absolute imaginary part of coherency, which volume conduction cannot produce", "0 to 1"),
    "wpli": ("Weighted phase lag index over trials", "0 to 1"),
}
COHERENCE_TABLE = ["participant_id", "session", "band", "pair", "coherence", "n_trials", "imaginary", "wpli"]
