"""Correction for many tests."""

import numpy as np
import pandas as pd
from scipy.stats import false_discovery_control


def holm(p: pd.Series) -> pd.Series:
    """Holds the chance of any false claim at its level."""
    ordered = p.dropna().astype(float).sort_values()
    return (ordered * np.arange(len(ordered), 0, -1)).cummax().clip(upper=1).reindex(p.index)


def corrected(p: pd.Series) -> pd.Series:
    """Benjamini-Hochberg over the values that are there."""
    known = p.dropna().astype(float)
    return pd.Series(false_discovery_control(known) if len(known) else [], known.index, float).reindex(p.index)
