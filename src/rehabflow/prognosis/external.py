"""How a stored model does in another cohort: each figure with its 95% interval, and a verdict."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from rehabflow.core.randomness import generator
from rehabflow.prognosis.scores import accuracy

MIN_PATIENTS = 5


def external_scores(rows: pd.DataFrame, bootstraps: int, seed: int) -> dict[str, Any]:
    """Of one model's rows, as for `accuracy`.

    The rival is the cohort's own mean: against the fitted study's, a model earns credit for merely telling the two
    cohorts apart.
    """
    scores: dict[str, Any] = {**accuracy(rows), "verdict": "too_few"}
    n, gain = len(rows), rows.gain.to_numpy()
    error, deviation = rows.predicted.to_numpy() - gain, gain - gain.mean()
    gains_vary = np.ptp(gain) > 0
    if gains_vary:
        scores["r2_new"] = 1 - np.sum(error**2) / np.sum(deviation**2)
    if n < MIN_PATIENTS:
        return scores

    resamples = generator(seed, "bootstrap").integers(n, size=(bootstraps, n))
    bias_margin = stats.t.isf(0.025, n - 1) * stats.sem(error)
    intervals = {
        "mae": np.percentile(np.abs(error)[resamples].mean(axis=1), [2.5, 97.5]),
        "bias": (scores["bias"] - bias_margin, scores["bias"] + bias_margin),
        "coverage": stats.binomtest(round(scores["coverage"] * n), n).proportion_ci(method="wilson"),
    }
    if "calibration_slope" in scores:
        line = stats.linregress(rows.predicted, gain)
        slope_margin = stats.t.isf(0.025, n - 2) * line.stderr
        intervals["calibration_slope"] = (line.slope - slope_margin, line.slope + slope_margin)
    scores["verdict"] = "unclear"
    if gains_vary:
        of_model, of_mean = (error**2)[resamples].sum(axis=1), (deviation**2)[resamples].sum(axis=1)
        low, high = np.percentile(1 - of_model[of_mean > 0] / of_mean[of_mean > 0], [2.5, 97.5])
        intervals["r2_new"] = (low, high)
        if low > 1e-9:
            scores["verdict"] = "beats_own_mean"
        elif high < -1e-9:
            scores["verdict"] = "worse_than_own_mean"
    for name, (low, high) in intervals.items():
        scores |= {f"{name}_low": low, f"{name}_high": high}
    return scores
