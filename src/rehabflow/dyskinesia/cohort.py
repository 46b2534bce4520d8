"""OFF against ON over the cohort, and change against distance."""

import numpy as np
import pandas as pd
from scipy import stats

from rehabflow.dyskinesia.columns import DISTANCE_TABLE, TEST_TABLE
from rehabflow.stats.correction import corrected
from rehabflow.stats.people import MIN_PEOPLE, pearson


def signed_rank_p(changes: pd.Series) -> float:
    return float(stats.wilcoxon(changes).pvalue) if len(changes) >= MIN_PEOPLE and changes.any() else np.nan


def _published_test(off: pd.Series, on: pd.Series, alpha: float) -> dict[str, object]:
    """Over hemispheres: a paired t-test if both states look normal and equally spread, and otherwise Mann-Whitney's."""
    shapiro_p, levene_p = min(stats.shapiro(off).pvalue, stats.shapiro(on).pvalue), stats.levene(off, on).pvalue
    if min(shapiro_p, levene_p) > alpha:
        name, p = "paired_t", stats.ttest_rel(off, on).pvalue
    else:
        name, p = "mann_whitney", stats.mannwhitneyu(off, on).pvalue
    return {"shapiro_p": shapiro_p, "levene_p": levene_p, "thesis_test": name, "thesis_p": p}


def band_tests(power: pd.DataFrame, hfo_ratio: pd.DataFrame, alpha: float) -> pd.DataFrame:
    """The main test is Wilcoxon's on each person's mean log(ON / OFF), which unlike the change is not skewed."""
    groups = [*power.groupby("band", sort=False), ("hfo_ratio", hfo_ratio)]
    rows = []
    for band, listed in groups:
        hemispheres = listed.dropna(subset="change")
        people = hemispheres.groupby("participant_id").change.mean().astype(float)
        row = {
            "band": band,
            "n": len(people),
            "median_change": people.median(),
            "p": signed_rank_p(np.log1p(hemispheres.change.astype(float)).groupby(hemispheres.participant_id).mean()),
            "n_hemispheres": len(hemispheres),
        }
        if len(hemispheres) >= MIN_PEOPLE and min(hemispheres.off.nunique(), hemispheres.on.nunique()) > 1:
            row |= _published_test(hemispheres.off, hemispheres.on, alpha)
        rows.append(row)
    table = pd.DataFrame(rows).reindex(columns=TEST_TABLE)
    return table.assign(q=corrected(table.p))


def clustered_p(x: np.ndarray, y: np.ndarray, people: np.ndarray) -> float:
    """Of the slope, with its error from leaving out each person in turn, which holds its level with few people."""
    others = [people != person for person in np.unique(people)]
    if len(others) <= MIN_PEOPLE or not all(np.ptp(x[kept]) for kept in others):
        return np.nan
    slope, without = np.polyfit(x, y, 1)[0], np.array([np.polyfit(x[kept], y[kept], 1)[0] for kept in others])
    error = np.sqrt(np.mean((without - slope) ** 2) * (len(others) - 1))
    return float(2 * stats.t.sf(abs(slope) / error, len(others) - 1)) if error else np.nan


def distance_tests(power: pd.DataFrame, contacts: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for band, hemispheres in (
        power.merge(contacts).dropna(subset="change").groupby("band", sort=False) if len(contacts) else []
    ):
        if len(hemispheres) >= MIN_PEOPLE and hemispheres.distance_mm.nunique() > 1:
            x, y = hemispheres.distance_mm.to_numpy(float), hemispheres.change.to_numpy(float)
            fit, people = (
                stats.linregress(x, y),
                hemispheres.groupby("participant_id")[["distance_mm", "change"]].mean(),
            )
            line = {"slope_per_mm": fit.slope, "intercept": fit.intercept, "r": fit.rvalue, "thesis_p": fit.pvalue}
            tests = {
                "p": clustered_p(x, y, hemispheres.participant_id.to_numpy(str)),
                "p_by_person": pearson(people.distance_mm, people.change)["p"],
            }
            rows.append({"band": band, "n_hemispheres": len(hemispheres), "n": len(people)} | line | tests)
    table = pd.DataFrame(rows, columns=DISTANCE_TABLE)
    return table.assign(q=corrected(table.p))
