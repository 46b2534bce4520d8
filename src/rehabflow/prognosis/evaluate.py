"""Every model under the same folds, and under the thesis's random splits."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from rehabflow.core.randomness import generator
from rehabflow.prognosis.columns import BASELINES
from rehabflow.prognosis.conformal import interval
from rehabflow.prognosis.fitted import Forest
from rehabflow.prognosis.models import MODELS, Trainer
from rehabflow.stats.folds import Fold, k_folds, q_squared

CALIBRATION_FOLDS = 10
CALIBRATION_TREES = 50  # enough to measure the size of the errors, in a hundred inner fits


def held_out(
    trainer: Trainer,
    inputs: pd.DataFrame,
    gain: pd.Series,
    folds: Sequence[Fold],
    scheme: str,
    models: Sequence[str] = MODELS,
) -> tuple[pd.DataFrame, pd.Series]:
    """Predictions of the test rows, and the share of the trees' splits that each input took.

    Under `cv`, a fold's intervals come from a cross-validation inside its training rows.
    """
    x, y = inputs.to_numpy(float), gain.to_numpy(float)
    parts, splits = [], np.zeros(x.shape[1])
    for name in models:
        for number, (train, test) in enumerate(folds, 1):
            fitted = trainer.fit(name, x[train], y[train])
            part = {
                "participant_id": inputs.index[test],
                "baseline_score": x[test, 0],
                "gain": y[test],
                "predicted": fitted.predict(x[test]),
            }
            if scheme == "cv":
                part |= interval(
                    fitted, x[test], _inner_errors(trainer, name, x[train], y[train]), trainer.settings.interval_level
                )
            if isinstance(fitted.model, Forest):
                splits += np.bincount(fitted.model.feature + 1, minlength=len(splits) + 1)[1:]
            parts.append(pd.DataFrame({"model": name, "scheme": scheme, "fold": number, **part}))
    shares = pd.Series(splits / max(splits.sum(), 1), inputs.columns)
    return pd.concat(parts, ignore_index=True), shares if trainer.use_baseline else shares.iloc[1:]


def _inner_errors(trainer: Trainer, name: str, x: np.ndarray, y: np.ndarray) -> np.ndarray:
    trees = min(CALIBRATION_TREES, trainer.settings.trees)
    folds = k_folds(len(y), CALIBRATION_FOLDS, trainer.seed)
    return np.concatenate(
        [y[test] - trainer.fit(name, x[train], y[train], trees).predict(x[test]) for train, test in folds]
    )


def score_predictions(predictions: pd.DataFrame, mcid: float | None, bootstraps: int, seed: int) -> pd.DataFrame:
    """A row for each model of one scheme. Every model has the same rows, in the same order."""
    groups = dict(list(predictions.groupby("model", sort=False)))
    errors = {name: (group.predicted - group.gain).abs().to_numpy() for name, group in groups.items()}
    count = len(errors["mean"])
    resamples = generator(seed, "bootstrap").integers(count, size=(bootstraps, count))
    rows = []
    for name, group in groups.items():
        error = errors[name]
        row = {"model": name, "scheme": group.scheme.iloc[0], "n": group.participant_id.nunique()}
        row |= {
            "mae": error.mean(),
            "rmse": np.sqrt(np.mean(error**2)),
            "within_mcid": np.mean(error <= mcid) if mcid else None,
        }
        row["q2"] = q_squared(group.gain.to_numpy(), group.predicted.to_numpy(), groups["mean"].predicted.to_numpy())
        row |= dict(
            zip(
                ["error_q1", "error_median", "error_q3"],
                np.percentile(error, [25, 50, 75], method="hazen"),
                strict=True,
            )
        )
        if row["scheme"] == "cv":  # the splits reuse people, so resampling their rows would overstate the certainty
            row |= {
                "level": group.level.min(),
                "coverage": group.gain.between(group.low - 1e-9, group.high + 1e-9).mean(),
            }
            for other in BASELINES:
                advantage = errors[other] - error
                low, high = np.percentile(advantage[resamples].mean(axis=1), [2.5, 97.5])
                row |= {f"over_{other}": advantage.mean(), f"over_{other}_low": low, f"over_{other}_high": high}
            row["beats_baselines"] = all(row[f"over_{other}_low"] > 1e-9 for other in BASELINES)
        rows.append(row)
    return pd.DataFrame(rows)
