"""Scores of held-out predictions."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
from sklearn.metrics import roc_auc_score, roc_curve

from rehabflow.columns import Column
from rehabflow.stats.chance import chance_limit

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
        "Accuracy that guessing exceeds in at most 5% of sessions (binomial, at the commonest class's share)",
        "0 to 1",
    ),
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
    "p_task": ("The decoder's probability of the task", "0 to 1"),
    "state": ("What was cued at this time: task, rest or neither", None),
    "detected": (
        "Share of the replayed trials in which the decoder switched on between the cue and the task's end",
        "0 to 1",
    ),
    "delay_s": ("Median time from the cue to that switch", "s"),
    "false_per_min": ("Switches on during rest", "1/min"),
    "active_at_rest": ("Share of the decisions at rest that were on", "0 to 1"),
}
KEYS = ["participant_id", "session", "contrast", "decoder", "scheme"]
SCORE_TABLE = [*KEYS, "accuracy", "auc", "n_trials", "kappa", "chance_limit", "above_chance", "n_windows"]
ROC_GRID = np.linspace(0, 1, 51)


def decoding_columns(tasks: Iterable[str]) -> dict[str, Column]:
    return DECODING_COLUMNS | {f"p_{name}": (f"Probability of the class {name}", "0 to 1") for name in ["rest", *tasks]}


def _against_the_rest(group: pd.DataFrame) -> list[tuple[np.ndarray, np.ndarray]]:
    """Truth and probability of each class in each fold that has two classes or more."""
    pairs = []
    for _, fold in group.groupby("fold"):
        names = sorted(fold.truth.unique())
        pairs += [((fold.truth == name).to_numpy(), fold[f"p_{name}"].to_numpy()) for name in names if len(names) > 1]
    return pairs


def score_sessions(predictions: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for keys, group in predictions.groupby(KEYS):
        accuracy, shares = (group.truth == group.predicted).mean(), group.truth.value_counts(normalize=True)
        expected = (shares * group.predicted.value_counts(normalize=True)).sum()
        areas = [roc_auc_score(*pair) for pair in _against_the_rest(group)]
        limit, trials = chance_limit(len(group), shares.max()), len(group[["file", "trial"]].drop_duplicates())
        rows.append(
            (
                *keys,
                accuracy,
                np.mean(areas) if areas else np.nan,
                trials,
                (accuracy - expected) / (1 - expected),
                limit,
                accuracy > limit,
                len(group),
            )
        )
    return pd.DataFrame(rows, columns=SCORE_TABLE)


def confusions(predictions: pd.DataFrame) -> pd.DataFrame:
    return predictions.groupby([*KEYS, "truth", "predicted"]).size().reset_index(name="n_windows")


def roc_curves(predictions: pd.DataFrame) -> pd.DataFrame:
    """Averaged vertically: probabilities of different folds are not on one scale, so they are never pooled."""
    rows = []
    for keys, group in predictions.groupby(KEYS[2:]):
        people = []
        for _, own in group.groupby("participant_id"):
            curves = [
                roc_curve(*pair)[:2] for _, session in own.groupby("session") for pair in _against_the_rest(session)
            ]
            people += [np.mean([np.interp(ROC_GRID, *curve) for curve in curves], axis=0)] if curves else []
        rows += [(*keys, *point) for point in zip(ROC_GRID, np.mean(people, axis=0), strict=True)] if people else []
    return pd.DataFrame(rows, columns=[*KEYS[2:], "false_positive_rate", "true_positive_rate"])
