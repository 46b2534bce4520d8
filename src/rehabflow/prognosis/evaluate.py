"""Every model's predictions under the same folds."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from rehabflow.prognosis.conformal import Errors, interval
from rehabflow.prognosis.fitted import Forest
from rehabflow.prognosis.models import MODELS, Trainer
from rehabflow.stats.folds import Fold, k_folds

CALIBRATION_FOLDS = 10
CALIBRATION_TREES = 50  # enough to measure the size of the errors, in a hundred inner fits


def held_out(
    trainer: Trainer,
    inputs: pd.DataFrame,
    gain: pd.Series,
    folds: Sequence[Fold],
    scheme: str,
    models: Sequence[str] = MODELS,
    unknown: Sequence[str] = (),
) -> tuple[pd.DataFrame, pd.Series]:
    """Predictions of the test rows, and the share of the trees' splits that each input took.

    Except under `splits`, a fold's intervals come from a cross-validation inside its training rows.
    The inputs named in `unknown` are hidden in the test rows.
    """
    x, y = inputs.to_numpy(float), gain.to_numpy(float)
    asked = np.where(inputs.columns.isin(unknown), np.nan, x)
    parts, splits = [], np.zeros(x.shape[1])
    for name in models:
        for number, (train, test) in enumerate(folds, 1):
            recipe = trainer.recipe(name, x[train], y[train])
            fitted = trainer.fit(recipe, x[train], y[train])
            part = {
                "participant_id": inputs.index[test],
                "baseline_score": x[test, 0],
                "gain": y[test],
                "predicted": fitted.predict(asked[test]),
            }
            if scheme != "splits":
                errors = _inner_errors(trainer, recipe, x[train], y[train])
                part |= interval(fitted, asked[test], errors, trainer.settings.interval_level)
            if name == "extra_trees" and isinstance(fitted.model, Forest):
                splits += np.bincount(fitted.model.feature + 1, minlength=len(splits) + 1)[1:]
            parts.append(pd.DataFrame({"model": name, "scheme": scheme, "fold": number, **part}))
    shares = pd.Series(splits / max(splits.sum(), 1), inputs.columns).iloc[: trainer.end_of_features(x)]
    return pd.concat(parts, ignore_index=True), shares if trainer.use_baseline else shares.iloc[1:]


def _inner_errors(trainer: Trainer, name: str, x: np.ndarray, y: np.ndarray) -> Errors:
    trees, predicted = min(CALIBRATION_TREES, trainer.settings.trees), np.zeros(len(y))
    for train, test in k_folds(len(y), CALIBRATION_FOLDS, trainer.seed):
        predicted[test] = trainer.fit(name, x[train], y[train], trees).predict(x[test])
    return Errors.of(predicted, y)


def site_folds(sites: pd.Series, min_participants: int) -> list[Fold]:
    """Each site held out, where the others leave enough to fit on."""
    held = [(sites == site).to_numpy() for site in sorted(sites.dropna().unique())]
    return [
        (np.flatnonzero(~at_site), np.flatnonzero(at_site))
        for at_site in held
        if len(held) > 1 and (~at_site).sum() >= min_participants
    ]
