"""The columns of the tables of decoding."""

from collections.abc import Iterable

from rehabflow.core.columns import Column

DECODING_COLUMNS: dict[str, Column] = {
    "contrast": ("Classes told apart: task_vs_rest, left_vs_right or all_classes", None),
    "decoder": ("Decoder", None),
    "scheme": ("runs (whole runs or blocks held out), previous_session, or shuffled (optimistic)", None),
    "fold": ("Fold", None),
    "trial": ("Trial, counted from 1 among the file's cues", None),
    "task": ("Class of the trial, as named in eeg.events", None),
    "truth": ("True class", None),
    "predicted": ("Predicted class", None),
    "accuracy": ("Share of held-out windows classed correctly", "0 to 1"),
    "auc": ("Area under the ROC curve, averaged over folds, and over classes against the rest", "0 to 1"),
    "kappa": ("Cohen's kappa", None),
    "n_windows": ("Windows; against rest, a trial gives two", "count"),
    "chance_limit": (
        "Accuracy that guessing exceeds in at most 5% of sessions (binomial, widened for cross-validation)",
        "0 to 1",
    ),
    "classes": ("The classes that the session has", None),
    "averaged": ("Whether it has all of the study's classes, and so enters means, confusions and ROC curves", None),
    "detected_by_chance": ("The same when the cues are shifted in time against the same decisions", "0 to 1"),
    "screened": ("Whether unclean trials were left out first (decoding.screens)", None),
    "above_chance": ("Whether accuracy is above chance_limit", None),
    "false_positive_rate": ("Share of the other classes' windows accepted", "0 to 1"),
    "true_positive_rate": (
        "Share of the class's windows accepted, averaged over classes, folds and participants",
        "0 to 1",
    ),
    "component": ("CSP component, most discriminative first", None),
    "weight": ("The component's pattern at this place, scaled to a largest size of 1", None),
    "place": ("Site where the contrast is mirrored by lesion side, and otherwise electrode", None),
    "power_uv2_hz": ("Power spectral density after the cue, averaged over trials", "µV²/Hz"),
    "time_s": ("Time from the start of the replayed run", "s"),
    "p_task": ("The decoder's probability of the task, or of right", "0 to 1"),
    "state": ("What was cued at this time: task, rest, left, right or neither", None),
    "detected": (
        "Share of the replayed trials in which the decoder switched on, or chose the cued hand more than the other",
        "0 to 1",
    ),
    "delay_s": ("Median time from the cue to that switch", "s"),
    "false_per_min": ("Switches on during rest", "1/min"),
    "active_at_rest": ("Share of the decisions at rest that were on", "0 to 1"),
}
KEYS = ["participant_id", "session", "contrast", "decoder", "scheme"]
SCORE_TABLE = [*KEYS, "accuracy", "auc", "n_trials", "kappa", "chance_limit", "above_chance", "n_windows", "classes"]


def decoding_columns(tasks: Iterable[str]) -> dict[str, Column]:
    return DECODING_COLUMNS | {f"p_{name}": (f"Probability of the class {name}", "0 to 1") for name in ["rest", *tasks]}


PREDICTION_TABLE = [
    "participant_id",
    "session",
    "contrast",
    "decoder",
    "scheme",
    "fold",
    "file",
    "trial",
    "truth",
    "predicted",
]

REPLAY_TABLE = [
    "participant_id",
    "session",
    "file",
    "n_trials",
    "detected",
    "delay_s",
    "false_per_min",
    "active_at_rest",
    "contrast",
    "detected_by_chance",
]
TRACE_TABLE = ["participant_id", "session", "file", "time_s", "p_task", "state", "contrast"]

SPECTRUM_TABLE = ["participant_id", "session", "task", "place", "frequency_hz", "power_uv2_hz"]

TABLES = {
    "predictions": PREDICTION_TABLE,
    "counts": ["participant_id", "session", "task", "n_trials"],
    "spectra": SPECTRUM_TABLE,
    "patterns": ["participant_id", "session", "contrast", "component", "place", "weight"],
    "replay": REPLAY_TABLE,
    "replay_trace": TRACE_TABLE,
}
