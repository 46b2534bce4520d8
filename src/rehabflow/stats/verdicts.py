"""What kind of result each search has, given all of the study's searches."""

import numpy as np
import pandas as pd
from scipy.stats import false_discovery_control

from rehabflow.columns import Column

VERDICT_COLUMNS: dict[str, Column] = {
    "q_selection": ("p_selection corrected over the study's searches (Benjamini-Hochberg)", None),
    "verdict": (
        "supported (q_selection < alpha and q2 > 0), suggestive (p_selection < alpha and q2 > 0) or not_supported",
        None,
    ),
}


def corrected(p: pd.Series) -> pd.Series:
    """Benjamini-Hochberg over the values that are there."""
    known = p.dropna().astype(float)
    return pd.Series(false_discovery_control(known) if len(known) else [], known.index, float).reindex(p.index)


def with_verdicts(searches: pd.DataFrame, alpha: float) -> pd.DataFrame:
    table = searches.copy()
    p, predicts = table.p_selection.astype(float), table.q2.astype(float) > 0
    q = corrected(p)
    verdict = np.select([predicts & (q < alpha), predicts & (p < alpha)], ["supported", "suggestive"], "not_supported")
    table.insert(table.columns.get_loc("q2"), "q_selection", q)
    table.insert(table.columns.get_loc("q2") + 1, "verdict", pd.Series(verdict, table.index).where(p.notna()))
    return table
