"""Tests in which each person counts once."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from rehabflow.core.columns import Column
from rehabflow.stats.correction import corrected

PEOPLE_COLUMNS: dict[str, Column] = {
    "estimate": (
        "Mean over participants of each one's own effect, or the difference of two groups' means",
        "as the measure",
    ),
    "design": ("paired where people had both conditions, or parallel (Welch's test) where each had one", None),
    "measure": ("What was measured", None),
    "r": ("Pearson correlation", None),
}
PEOPLE_TABLE = ["n", "estimate", "ci_low", "ci_high", "p", "q"]
MIN_PEOPLE = 3


def across_people(effects: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """A one-sample t-test of `effect`, which has one value a person, for each `keys`; corrected over all of them."""
    groups = effects.dropna(subset="effect").groupby(keys, sort=False).effect
    return tests_table([dict(zip(keys, group, strict=True)) | _against_zero(values) for group, values in groups], keys)


def tests_table(rows: list[dict[str, Any]], keys: list[str]) -> pd.DataFrame:
    table = pd.DataFrame(rows).reindex(columns=[*keys, *PEOPLE_TABLE])
    return table.assign(q=corrected(table.p))


def _against_zero(values: pd.Series) -> dict[str, Any]:
    """With too few people there is an estimate, and no p."""
    row = {"n": len(values), "estimate": values.mean()}
    can_test = len(values) >= MIN_PEOPLE and values.std() > 1e-12
    return row | _outcome(stats.ttest_1samp(values.to_numpy(float), 0)) if can_test else row


def _outcome(test: Any) -> dict[str, float]:
    low, high = test.confidence_interval()
    return {"p": test.pvalue, "ci_low": low, "ci_high": high}


def difference(first: pd.Series, second: pd.Series) -> dict[str, Any]:
    """`first` minus `second`, each by participant: inside people where most have both, and else by Welch's test."""
    first, second = first.dropna().astype(float), second.dropna().astype(float)
    both = first.index.intersection(second.index)
    if len(both) and len(both) >= min(len(first), len(second)) / 2:
        return {"design": "paired", **_against_zero(first[both] - second[both])}
    first, second = (first.drop(both), second) if len(first) > len(second) else (first, second.drop(both))
    if first.empty or second.empty:
        return {}
    row = {"design": "parallel", "n": len(first) + len(second), "estimate": first.mean() - second.mean()}
    can_test = min(len(first), len(second)) >= MIN_PEOPLE and first.std() + second.std() > 1e-12
    return row | _outcome(stats.ttest_ind(first, second, equal_var=False)) if can_test else row


def pearson(x: pd.Series, y: pd.Series) -> dict[str, float]:
    both = pd.DataFrame({"x": x, "y": y}).dropna().astype(float)
    r, p = stats.pearsonr(both.x, both.y) if len(both) >= MIN_PEOPLE and both.nunique().min() > 1 else (np.nan, np.nan)
    return {"n": len(both), "r": r, "p": p}


def slope(values: pd.Series) -> float:
    """Least squares against the index."""
    known = values.dropna()
    return float(np.polyfit(known.index.to_numpy(float), known.to_numpy(float), 1)[0]) if len(known) > 1 else np.nan
