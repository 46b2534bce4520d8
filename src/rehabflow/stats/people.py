"""Tests in which each person counts once."""

import numpy as np
import pandas as pd
from scipy import stats

from rehabflow.core.columns import Column
from rehabflow.stats.correction import corrected

PEOPLE_COLUMNS: dict[str, Column] = {
    "estimate": ("Mean over participants of each one's own effect", "as the measure"),
    "measure": ("What was measured", None),
    "r": ("Pearson correlation", None),
}
PEOPLE_TABLE = ["n", "estimate", "ci_low", "ci_high", "p", "q"]
MIN_PEOPLE = 3


def across_people(effects: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """A one-sample t-test of `effect`, which has one value a person, for each `keys`; corrected over all of them.

    With too few people there is an estimate, and no p.
    """
    rows = []
    for own, values in effects.dropna(subset="effect").groupby(keys, sort=False).effect:
        row = dict(zip(keys, own, strict=True)) | {"n": len(values), "estimate": values.mean()}
        if len(values) >= MIN_PEOPLE and values.std() > 1e-12:
            test = stats.ttest_1samp(values.to_numpy(float), 0)
            row |= {"p": test.pvalue, **dict(zip(["ci_low", "ci_high"], test.confidence_interval(), strict=True))}
        rows.append(row)
    table = pd.DataFrame(rows).reindex(columns=[*keys, *PEOPLE_TABLE])
    return table.assign(q=corrected(table.p))


def pearson(x: pd.Series, y: pd.Series) -> dict[str, float]:
    both = pd.DataFrame({"x": x, "y": y}).dropna().astype(float)
    r, p = stats.pearsonr(both.x, both.y) if len(both) >= MIN_PEOPLE and both.nunique().min() > 1 else (np.nan, np.nan)
    return {"n": len(both), "r": r, "p": p}


def slope(values: pd.Series) -> float:
    """Least squares against the index."""
    known = values.dropna()
    return float(np.polyfit(known.index.to_numpy(float), known.to_numpy(float), 1)[0]) if len(known) > 1 else np.nan
