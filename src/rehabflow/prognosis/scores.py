"""How good held-out predictions are: overall, against simpler models, and for each kind of patient."""

from typing import Any

import numpy as np
import pandas as pd

from rehabflow.core.randomness import generator
from rehabflow.prognosis.columns import BASELINES, RIVALS
from rehabflow.stats.folds import q_squared
from rehabflow.study.settings import Scale

PHASES = {"up to 30 days": 30, "31 to 180 days": 180, "over 180 days": np.inf}
SEVERITIES = ["severe", "moderate", "mild"]  # thirds of the scale
MIN_STRATUM = 5


def accuracy(rows: pd.DataFrame) -> dict[str, float]:
    """Of rows with `gain`, `predicted`, and the interval from `low` to `high`."""
    error = rows.predicted - rows.gain
    found = {
        "n": rows.participant_id.nunique(),
        "mae": error.abs().mean(),
        "rmse": np.sqrt((error**2).mean()),
        "bias": error.mean(),
    }
    if len(rows) > 2 and rows.predicted.std() > 0.05 * rows.gain.std() > 0 and rows.model.iloc[0] != "mean":
        found["calibration_slope"] = np.polyfit(rows.predicted, rows.gain, 1)[0]
    if "low" in rows:
        covered = rows.gain.between(rows.low - 1e-9, rows.high + 1e-9)
        found |= {"level": rows.level.min(), "coverage": covered.mean(), "width": (rows.high - rows.low).mean()}
    return found


def score_predictions(predictions: pd.DataFrame, mcid: float | None, bootstraps: int, seed: int) -> pd.DataFrame:
    """A row for each model of one scheme. Every model has the same rows, in the same order."""
    groups = dict(list(predictions.groupby("model", sort=False)))
    errors = {name: (group.predicted - group.gain).abs().to_numpy() for name, group in groups.items()}
    resamples = generator(seed, "bootstrap").integers(len(errors["mean"]), size=(bootstraps, len(errors["mean"])))
    rows = []
    for name, group in groups.items():
        row: dict[str, Any] = {"model": name, "scheme": group.scheme.iloc[0], **accuracy(group)}
        row["within_mcid"] = np.mean(errors[name] <= mcid) if mcid else None
        row["q2"] = q_squared(group.gain.to_numpy(), group.predicted.to_numpy(), groups["mean"].predicted.to_numpy())
        row["error_q1"], row["error_median"], row["error_q3"] = np.percentile(
            errors[name], [25, 50, 75], method="hazen"
        )
        if row["scheme"] != "splits":  # they reuse people, so resampling their rows would overstate the certainty
            for other in RIVALS:
                advantage = errors[other] - errors[name]
                low, high = np.percentile(advantage[resamples].mean(axis=1), [2.5, 97.5])
                row |= {f"over_{other}": advantage.mean(), f"over_{other}_low": low, f"over_{other}_high": high}
            row["beats_baselines"] = all(row[f"over_{other}_low"] > 1e-9 for other in BASELINES)
            row["worse_than_baselines"] = any(row[f"over_{other}_high"] < -1e-9 for other in BASELINES)
        rows.append(row)
    return pd.DataFrame(rows)


def beats_clinical(scores: pd.DataFrame) -> pd.Series:
    """For each row of one outcome's scores. Where sites were held out, the model must be ahead there too."""
    behind_at_sites = scores.model[(scores.scheme == "sites") & (scores.over_clinical <= 1e-9)]
    return scores.beats_baselines.eq(True) & (scores.over_clinical_low > 1e-9) & ~scores.model.isin(behind_at_sites)


def score_strata(predictions: pd.DataFrame, scale: Scale, days: pd.Series, sites: pd.Series) -> pd.DataFrame:
    """By phase and by severity under `cv`, and by site under `sites`."""
    ability = 1 - (predictions.baseline_score - scale.best).abs() / (scale.max - scale.min)
    strata = {
        "phase": pd.cut(
            predictions.participant_id.map(days).astype(float), [-np.inf, *PHASES.values()], labels=list(PHASES)
        ),
        "severity": pd.cut(ability.round(9), [-np.inf, 1 / 3 + 1e-6, 2 / 3 + 1e-6, np.inf], labels=SEVERITIES),
        "site": predictions.participant_id.map(sites),
    }
    rows = []
    for by, labels in strata.items():
        scheme = "sites" if by == "site" else "cv"
        for stratum, members in predictions[predictions.scheme == scheme].groupby(labels, observed=True):
            gains = members.gain[members.model == "mean"]
            keys = {"scheme": scheme, "by": by, "stratum": stratum}
            keys |= {"mean_gain": gains.mean(), "mae_own_mean": _error_of_stratum_mean(gains)}
            rows += [keys | {"model": model} | accuracy(part) for model, part in members.groupby("model", sort=False)]
    return pd.DataFrame(rows)


def _error_of_stratum_mean(gains: pd.Series) -> float:
    """Each gain is guessed as the mean of the others."""
    if len(gains) < MIN_STRATUM:
        return np.nan
    return float((gains - (gains.sum() - gains) / (len(gains) - 1)).abs().mean())
