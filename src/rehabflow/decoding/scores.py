"""Scores of held-out predictions."""

import numpy as np
import pandas as pd
from sklearn.metrics import roc_auc_score, roc_curve

from rehabflow.core.notes import Note
from rehabflow.decoding import messages
from rehabflow.decoding.columns import KEYS, SCORE_TABLE
from rehabflow.stats.chance import chance_limit

ROC_GRID = np.linspace(0, 1, 51)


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
        limit = chance_limit(len(group), shares.max(), is_crossed=group.fold.nunique() > 1)
        scores = {
            "accuracy": accuracy,
            "auc": np.mean(areas) if areas else np.nan,
            "n_trials": len(group[["file", "trial"]].drop_duplicates()),
            "kappa": (accuracy - expected) / (1 - expected),
            "chance_limit": limit,
            "above_chance": accuracy > limit + 1e-9,
            "n_windows": len(group),
            "classes": ", ".join(sorted(shares.index)),
        }
        rows.append(dict(zip(KEYS, keys, strict=True)) | scores)
    # Even with no rows the keys have the predictions' types, so that the two tables can be joined.
    table = pd.DataFrame(rows, columns=SCORE_TABLE).astype(predictions.dtypes[KEYS].to_dict())
    return table.assign(averaged=table.classes == table.groupby("contrast").classes.transform(_fullest))


def _fullest(classes: pd.Series) -> str:
    """The commonest of the largest sets of classes."""
    return max(classes.value_counts().index, key=lambda names: names.count(", "))


def unlike_sessions(scores: pd.DataFrame) -> list[Note]:
    notes = []
    for row in scores[~scores.averaged.astype(bool)].itertuples():
        item, reason = messages.CONTRAST(contrast=row.contrast), messages.FEWER_CLASSES(classes=row.classes)
        notes.append(Note(row.participant_id, row.session, item, reason, "analysis"))
    return notes


def confusions(predictions: pd.DataFrame) -> pd.DataFrame:
    return predictions.groupby([*KEYS, "truth", "predicted"]).size().reset_index(name="n_windows")


def roc_curves(predictions: pd.DataFrame) -> pd.DataFrame:
    """Averaged vertically: probabilities of different folds are not on one scale, so they are never pooled."""
    rows = []
    for keys, group in predictions.groupby(KEYS[2:]):
        people = []
        for _, person in group.groupby("participant_id"):
            curves = []
            for _, session in person.groupby("session"):
                curves += [np.interp(ROC_GRID, *roc_curve(*pair)[:2]) for pair in _against_the_rest(session)]
            if curves:
                people.append(np.mean(curves, axis=0))
        if people:
            rows += [(*keys, *point) for point in zip(ROC_GRID, np.mean(people, axis=0), strict=True)]
    return pd.DataFrame(rows, columns=[*KEYS[2:], "false_positive_rate", "true_positive_rate"])
