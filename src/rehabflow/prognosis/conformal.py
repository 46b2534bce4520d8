"""Conformal intervals from held-out absolute errors (Vovk et al., 2005; Barber et al., 2021)."""

import math

import numpy as np

from rehabflow.prognosis.fitted import Fitted


def conformal_margin(errors: np.ndarray, level: float) -> tuple[float, float]:
    """The half-width, and its level: m errors cannot support more than m / (m + 1)."""
    rank = math.ceil(level * (len(errors) + 1) - 1e-9)
    if rank > len(errors):
        rank, level = len(errors), len(errors) / (len(errors) + 1)
    return float(np.sort(np.abs(errors))[rank - 1]), level


def interval(fitted: Fitted, x: np.ndarray, errors: np.ndarray, level: float) -> dict[str, np.ndarray | float]:
    """`low`, `high` and `level` around the model's predictions, inside the scale."""
    margin, level = conformal_margin(errors, level)
    gain = fitted.predict(x)
    return {"low": fitted.inside_scale(gain - margin, x), "high": fitted.inside_scale(gain + margin, x), "level": level}
