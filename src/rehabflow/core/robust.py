"""A spread that outliers do not move."""

import numpy as np

SD_PER_MAD = 1.4826  # for normal data


def robust_sd(values: np.ndarray) -> float:
    """From the median absolute deviation."""
    return float(SD_PER_MAD * np.median(np.abs(values - np.median(values))))
