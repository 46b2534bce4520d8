"""OFF against ON over the cohort, and change against distance."""

import numpy as np
import pandas as pd
from scipy import stats

from rehabflow.dyskinesia.columns import DISTANCE_TABLE, TEST_TABLE
from rehabflow.stats.correction import corrected
from rehabflow.stats.people import MIN_PEOPLE, pearson


def signed_rank_p(changes: pd.Series) -> float:
    return float(stats.wilcoxon(changes).pvalue) if len(changes) >= MIN_PEOPLE and changes.any() else np.nan


def band_tests(power: pd.DataFrame, hfo_ratio: pd.DataFrame, alpha: float) -> pd.DataFrame:
    """The main test is Wilcoxon's on each person's mean change: their two hemispheres are not independent."""
    groups = [*power.groupby("band", sort=False), ("hfo_ratio", hfo_ratio)]
    rows = []
    for band, own in ((band, own.dropna(subset="change")) for band, own in groups):
        people = own.groupby("participant_id").change.mean().astype(float)
        row = {
            "band": band,
            "n": len(people),
            "median_change": people.median(),
            "p": signed_rank_p(people),
            "n_hemispheres": len(own),
        }
        if len(own) >= MIN_PEOPLE and min(own.off.nunique(), own.on.nunique()) > 1:
            row |= {
                "shapiro_p": min(stats.shapiro(own.off).pvalue, stats.shapiro(own.on).pvalue),
                "levene_p": stats.levene(own.off, own.on).pvalue,
            }
            name, test = (
                ("paired_t", stats.ttest_rel)
                if min(row["shapiro_p"], row["levene_p"]) > alpha
                else ("mann_whitney", stats.mannwhitneyu)
            )
            row |= {"thesis_test": name, "thesis_p": test(own.off, own.on).pvalue}
        rows.append(row)
    table = pd.DataFrame(rows).reindex(columns=TEST_TABLE)
    return table.assign(q=corrected(table.p))


def distance_tests(power: pd.DataFrame, contacts: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for band, own in power.merge(contacts).dropna(subset="change").groupby("band", sort=False) if len(contacts) else []:
        if len(own) >= MIN_PEOPLE and own.distance_mm.nunique() > 1:
            fit, people = (
                stats.linregress(own.distance_mm, own.change),
                own.groupby("participant_id")[["distance_mm", "change"]].mean(),
            )
            rows.append(
                (
                    band,
                    len(own),
                    fit.slope,
                    fit.intercept,
                    fit.rvalue,
                    fit.pvalue,
                    np.nan,
                    len(people),
                    pearson(people.distance_mm, people.change)["p"],
                )
            )
    table = pd.DataFrame(rows, columns=DISTANCE_TABLE)
    return table.assign(q=corrected(table.p))
