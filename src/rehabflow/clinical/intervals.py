"""The interval of an arm's mean, for its table and its figure."""

import numpy as np
import pandas as pd
from scipy import stats


def mean_interval(values: pd.Series) -> tuple[float, float]:
    """Student's, at 95%. It takes two values."""
    if values.count() < 2:
        return np.nan, np.nan
    margin = stats.t.ppf(0.975, values.count() - 1) * values.sem()
    return values.mean() - margin, values.mean() + margin
