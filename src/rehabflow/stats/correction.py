"""Correction for many tests."""

import pandas as pd
from scipy.stats import false_discovery_control


def corrected(p: pd.Series) -> pd.Series:
    """Benjamini-Hochberg over the values that are there."""
    known = p.dropna().astype(float)
    return pd.Series(false_discovery_control(known) if len(known) else [], known.index, float).reindex(p.index)
