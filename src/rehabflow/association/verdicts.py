"""What kind of result each search has, given all of the study's searches."""

import numpy as np
import pandas as pd

from rehabflow.stats.correction import corrected


def with_verdicts(searches: pd.DataFrame, alpha: float) -> pd.DataFrame:
    table = searches.copy()
    p, predicts = table.p_selection.astype(float), table.get("q2_added", table.q2).astype(float) > 0
    q = corrected(p)
    verdict = np.select([predicts & (q < alpha), predicts & (p < alpha)], ["supported", "suggestive"], "not_supported")
    table.insert(table.columns.get_loc("q2"), "q_selection", q)
    table.insert(table.columns.get_loc("q2") + 1, "verdict", pd.Series(verdict, table.index).where(p.notna()))
    return table
