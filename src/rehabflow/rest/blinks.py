"""Blinks that are too small for the amplitude limit, and count as delta power."""

import re
from collections.abc import Sequence

import numpy as np
from scipy import stats

FRONTAL = re.compile(r"(Fp|AF|F)(z|\d+)", re.IGNORECASE)
MAX_SKEW = 0.5  # simulated blinks that reach it raise dar by about a fifth


def has_blinks(windows_uv: np.ndarray, channels: Sequence[str]) -> bool:
    """Blinks push the front one way, against the rest of the head. The brain's slow waves swing both ways."""
    is_frontal = np.array([bool(FRONTAL.fullmatch(name)) for name in channels])
    if is_frontal.all() or not is_frontal.any():
        return False
    front = windows_uv[:, is_frontal].mean(axis=1) - windows_uv[:, ~is_frontal].mean(axis=1)
    return bool(abs(stats.skew(front, axis=None)) > MAX_SKEW)
