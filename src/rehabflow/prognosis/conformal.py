"""Conformal intervals from held-out absolute errors (Vovk et al., 2005; Barber et al., 2021)."""

import math
from typing import NamedTuple

import numpy as np

from rehabflow.prognosis.fitted import Fitted

SCALED_FROM = 30  # errors; a line through fewer would fit their noise, and make the intervals too narrow
FLOOR_SHARE = 0.4  # of the mean error


def conformal_margin(errors: np.ndarray, level: float) -> tuple[float, float]:
    """The half-width, and its level: m errors cannot support more than m / (m + 1)."""
    rank = math.ceil(level * (len(errors) + 1) - 1e-9)
    if rank > len(errors):
        rank, level = len(errors), len(errors) / (len(errors) + 1)
    return float(np.sort(np.abs(errors))[rank - 1]), level


class Errors(NamedTuple):
    """Held-out absolute errors, each over the size that is usual at its predicted gain: a line, with a floor."""

    scaled: np.ndarray
    spread: tuple[float, float, float] = (1.0, 0.0, 1.0)  # intercept, slope, floor

    @classmethod
    def of(cls, predicted: np.ndarray, gain: np.ndarray) -> "Errors":
        sizes = np.abs(gain - predicted)
        if len(sizes) < SCALED_FROM or np.ptp(predicted) < sizes.mean() or not sizes.any():
            return cls(np.sort(sizes))
        slope, intercept = np.polyfit(predicted, sizes, 1)
        line = cls(sizes, (float(intercept), float(slope), float(FLOOR_SHARE * sizes.mean())))
        return line._replace(scaled=np.sort(sizes / line.usual(predicted)))

    def usual(self, predicted: np.ndarray) -> np.ndarray:
        return np.maximum(self.spread[0] + self.spread[1] * predicted, self.spread[2])


def interval(fitted: Fitted, x: np.ndarray, errors: Errors, level: float) -> dict[str, np.ndarray | float]:
    """`low`, `high` and `level` around the model's predictions, inside the scale."""
    margin, level = conformal_margin(errors.scaled, level)
    gain = fitted.predict(x)
    reach = margin * errors.usual(gain)
    return {"low": fitted.inside_scale(gain - reach, x), "high": fitted.inside_scale(gain + reach, x), "level": level}
