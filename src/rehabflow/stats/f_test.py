"""The F test of a group of terms."""

import numpy as np
from scipy.special import betainc

PERFECT = 1e-12  # fits closer than this tie, so that rounding cannot favour the larger of two


def f_test_p(unexplained: np.ndarray, terms: np.ndarray | int, residual_df: np.ndarray | int) -> np.ndarray:
    """`unexplained` is the residual sum of squares with the terms, over that without them."""
    return betainc(residual_df / 2, terms / 2, np.clip(unexplained, PERFECT, 1))
