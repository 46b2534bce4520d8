"""What else could explain a finding: initial severity, time since the stroke, one patient or one site."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from rehabflow.association.columns import FINDING_KEYS, FINDING_TABLES
from rehabflow.association.evidence import SIGNS, Cohort
from rehabflow.stats.shuffled import correlate, r_interval, share_as_large
from rehabflow.tables import Collector

CURVED_FROM = 30  # participants; with fewer, a curve on the baseline score costs more than it removes
TIMED_SHARE = 0.8  # of a finding's participants whose time since the stroke must be known, to adjust for it


def examine(cohort: Cohort, evidence: pd.DataFrame, days: Mapping[str, float]) -> Collector:
    """The tables `checks`, `points` and `sites`, for each hypothesis and named feature."""
    tables = Collector(FINDING_TABLES)
    for row in evidence[evidence.r.notna()].itertuples():
        keys, outcome = {name: getattr(row, name) for name in FINDING_KEYS}, cohort.outcomes[row.matrix, row.outcome]
        covariates = cohort.covariates(row.matrix, row.outcome).dropna()
        points = outcome.assign(value=cohort.values(row.matrix, row.name)).loc[covariates.index].dropna()
        log_days = np.log1p(pd.Series(days, dtype=float).reindex(points.index))
        tables.add(
            "checks",
            [keys | _adjusted(cohort, row, points, covariates, log_days) | _one_patient(row, points, covariates)],
        )
        people = cohort.people.reindex(points.index, columns=["group", "sequence", "site"])
        shown = points[["value", "gain"]].assign(**keys, arm=people.group.astype(object).fillna(people.sequence))
        tables.add("points", shown.rename_axis("participant_id").reset_index())
        for site, at_site in points.groupby(people.site) if people.site.nunique() > 1 else []:
            found: dict[str, Any] = {"site": site, "n": len(at_site)}
            for estimate in correlate(at_site[["value"]], at_site.gain, covariates).table.itertuples():
                low, high = r_interval(estimate.r, estimate.df)
                found |= {"r": estimate.r, "ci_low": low, "ci_high": high}
            tables.add("sites", [keys | found])
    return tables


def _adjusted(
    cohort: Cohort, row: Any, points: pd.DataFrame, covariates: pd.DataFrame, log_days: pd.Series
) -> dict[str, Any]:
    score = (points.baseline_score - points.baseline_score.mean()) / (points.baseline_score.std() or 1)
    powers = (1, 2, 3) if len(points) >= CURVED_FROM else (1,)
    extra = pd.DataFrame({f"baseline score ^ {power}": score**power for power in powers})
    if has_time := bool(log_days.notna().mean() >= TIMED_SHARE):
        extra["log days"] = log_days
    tested = correlate(points[["value"]], points.gain, extra.join(covariates), cohort.shuffles)
    if tested.table.empty:
        return {"with_time": has_time}
    z, r = tested.z[:, 0], tested.table.r.iloc[0]
    statistic = SIGNS[row.direction] * z if row.direction in SIGNS else np.abs(z)
    p = share_as_large(statistic[:1], statistic)[0]
    survives = bool(p < cohort.settings.alpha and r * row.r > 0)
    return {"with_time": has_time, "r_adjusted": r, "p_adjusted": p, "survives": survives}


def _one_patient(row: Any, points: pd.DataFrame, covariates: pd.DataFrame) -> dict[str, Any]:
    """Whose absence weakens the link most. A feature that varies in one person alone has none without them."""
    without = {}
    for person in points.index:
        table = correlate(points[["value"]], points.gain.drop(person), covariates).table
        if len(table):
            without[person] = table.r.iloc[0]
        elif points.value.drop(person).nunique() < 2:
            without[person] = 0.0
    weakest = (pd.Series(without, dtype=float) * np.sign(row.r)).dropna().round(9)
    return {"most_influential": weakest.idxmin(), "r_without": without[weakest.idxmin()]} if len(weakest) else {}
