"""Clinical scales across visits: summaries and rank tests."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np
import pandas as pd
import pingouin
from scikit_posthocs import posthoc_nemenyi_friedman
from statsmodels.stats.diagnostic import lilliefors

from rehabflow.clinical.columns import SUMMARY_TABLE, TEST_TABLE
from rehabflow.stats.outcomes import score_change

MIN_PEOPLE = 3


def summarise_scale(scale: str, scores: pd.DataFrame) -> pd.DataFrame:
    """`scores` is participants x visits."""
    rows = []
    for visit in scores:
        values = scores[visit].dropna()
        if len(values):
            quartiles = np.percentile(values, [50, 25, 75], method="hazen")
            normality = lilliefors(values)[1] if len(values) >= 4 and values.nunique() > 1 else np.nan
            rows.append((scale, visit, len(values), values.mean(), values.std(), *quartiles, normality))
    return pd.DataFrame(rows, columns=SUMMARY_TABLE)


def compare_visits(scale: str, scores: pd.DataFrame) -> pd.DataFrame:
    """Friedman and Nemenyi on the people who have every visit, and Wilcoxon on those who have both of a pair.

    Where nobody's score changes, p is 1.
    """
    scores = scores.dropna(axis="columns", how="all")
    visits: Sequence[str] = list(scores.columns)
    complete = scores.dropna()
    rows: list[tuple[object, ...]] = []
    if len(visits) >= 3 and len(complete) >= MIN_PEOPLE:
        statistic, p = 0.0, 1.0
        if (complete.nunique(axis=1) > 1).any():
            statistic, p = pingouin.friedman(pd.DataFrame(complete.to_numpy())).iloc[0][["Q", "p_unc"]]
        rows.append((scale, "friedman", None, None, len(complete), statistic, p))
        pairwise = posthoc_nemenyi_friedman(complete.to_numpy()).to_numpy()
        for (i, first), (j, second) in combinations(enumerate(visits), 2):
            rows.append((scale, "nemenyi", first, second, len(complete), None, pairwise[i, j]))
    for first, second in combinations(visits, 2):
        change = score_change(scores[first], scores[second]).dropna()
        if len(change) >= MIN_PEOPLE:
            statistic, p = pingouin.wilcoxon(change).iloc[0][["W_val", "p_val"]] if change.any() else (0.0, 1.0)
            rows.append((scale, "wilcoxon", first, second, len(change), statistic, p))
    return pd.DataFrame(rows, columns=TEST_TABLE)
