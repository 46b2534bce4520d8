"""What else could explain a finding: initial severity, time since the stroke, one patient or one site."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from rehabflow.association.columns import ALL_SITES, FINDING_KEYS, FINDING_TABLES
from rehabflow.association.evidence import SIGNS, Cohort
from rehabflow.association.settings import Hypothesis
from rehabflow.stats.search import residuals
from rehabflow.stats.shuffled import correlate, normal_scores, r_interval, share_as_large
from rehabflow.tables import Collector

# Participants needed for each further term; with fewer, it costs more than it removes.
CURVED_FROM, CROSSED_FROM, CUBED_FROM = 16, 20, 30
RECOVERY_DAYS = 60  # spontaneous recovery fades as exp(-days / this)
EARLY_DAYS = 180  # beyond it that curve is flat
TIMED_SHARE = 0.8  # of a finding's participants whose time since the stroke must be known, to adjust for it


def examine(
    cohort: Cohort, evidence: pd.DataFrame, days: Mapping[str, float], hypotheses: Sequence[Hypothesis] = ()
) -> Collector:
    """The tables `checks`, `points` and `sites`, for each hypothesis and named feature."""
    tables, ranked = Collector(FINDING_TABLES), cohort.settings.ranked
    declared_in = {
        ("hypothesis", each.matrix, each.outcome, cohort.catalogue.spelled(each.feature)): each.sites
        for each in hypotheses
    }
    people = cohort.people.reindex(columns=["group", "sequence", "site"])
    for row in evidence[evidence.r.notna()].itertuples():
        keys, outcome = {name: getattr(row, name) for name in FINDING_KEYS}, cohort.outcomes[row.matrix, row.outcome]
        covariates = cohort.covariates(row.matrix, row.outcome).dropna()
        everyone = outcome.assign(value=cohort.values(row.matrix, row.name)).loc[covariates.index].dropna()
        points = everyone[everyone.index.isin(cohort.in_sites(declared_in.get(tuple(keys.values()), [])))]
        check = keys | _adjusted(cohort, row, points, covariates, pd.Series(days, dtype=float).reindex(points.index))
        check |= _one_patient(row, points, covariates, ranked)
        check["gain_per_sd"] = _gain_per_sd(points, covariates, ranked)
        if len(points) < len(everyone):
            check |= dict(zip(ALL_SITES, _estimate(everyone, covariates, ranked).values(), strict=False))
        tables.add("checks", [check])
        shown = points[["value", "gain"]].assign(**keys, arm=people.group.astype(object).fillna(people.sequence))
        tables.add("points", shown.rename_axis("participant_id").reset_index())
        sites = people.site[everyone.index]
        for site, at_site in everyone.groupby(sites) if sites.nunique() > 1 else []:
            place = {"site": site, "declared": at_site.index[0] in points.index}
            tables.add("sites", [keys | place | _estimate(at_site, covariates, ranked)])
    return tables


def _estimate(points: pd.DataFrame, covariates: pd.DataFrame, ranked: bool) -> dict[str, float]:
    found: dict[str, float] = {"n": len(points)}
    for estimate in correlate(points[["value"]], points.gain, covariates, ranked=ranked).table.itertuples():
        low, high = r_interval(estimate.r, estimate.df)
        found |= {"r": estimate.r, "ci_low": low, "ci_high": high}
    return found


def _gain_per_sd(points: pd.DataFrame, covariates: pd.DataFrame, ranked: bool) -> float:
    """The link in the scale's points, to set against the MCID."""
    values = points.value.to_numpy(float)
    values = normal_scores(values) if ranked else values
    fixed = np.column_stack([np.ones(len(points)), covariates.loc[points.index].to_numpy(float)])
    left = residuals(values - values.mean(), fixed)
    return float(left @ points.gain.to_numpy(float) / (left @ left) * values.std(ddof=1))


def rival_terms(baseline_score: pd.Series, days: pd.Series | None) -> pd.DataFrame:
    """Severity and time, as curved as the number of participants allows. A mere proxy of either survives a line."""
    n = len(baseline_score) if days is None else days.count()
    score = (baseline_score - baseline_score.mean()) / (baseline_score.std() or 1)
    terms = {"score": score}
    if n >= CURVED_FROM:
        terms["score ^ 2"] = score**2
    if n >= CUBED_FROM:
        terms["score ^ 3"] = score**3
    if days is None:
        return pd.DataFrame(terms)
    recovery_left, log_days = np.exp(-days / RECOVERY_DAYS), np.log1p(days)
    if n < CURVED_FROM:
        terms["time"] = recovery_left if days.median() <= EARLY_DAYS else log_days
        return pd.DataFrame(terms)
    terms["log days"] = log_days
    if days.min() <= EARLY_DAYS:
        terms["recovery left"] = recovery_left
        if n >= CROSSED_FROM:
            terms["recovery left x score"] = recovery_left * score
    return pd.DataFrame(terms)


def _adjusted(
    cohort: Cohort, row: Any, points: pd.DataFrame, covariates: pd.DataFrame, days: pd.Series
) -> dict[str, Any]:
    has_time = bool(days.notna().mean() >= TIMED_SHARE)
    rivals = rival_terms(points.baseline_score, days if has_time else None).join(covariates)
    tested = correlate(points[["value"]], points.gain, rivals, cohort.shuffles, cohort.settings.ranked)
    if tested.table.empty:
        return {"with_time": has_time}
    z, r = tested.z[:, 0], tested.table.r.iloc[0]
    statistic = SIGNS[row.direction] * z if row.direction in SIGNS else np.abs(z)
    p = share_as_large(statistic[:1], statistic)[0]
    survives = bool(p < cohort.settings.alpha and r * row.r > 0)
    return {"with_time": has_time, "r_adjusted": r, "p_adjusted": p, "survives": survives}


def _one_patient(row: Any, points: pd.DataFrame, covariates: pd.DataFrame, ranked: bool) -> dict[str, Any]:
    """Whose absence weakens the link most. A feature that varies in one person alone has none without them."""
    without = {}
    for person in points.index:
        table = correlate(points[["value"]], points.gain.drop(person), covariates, ranked=ranked).table
        if len(table):
            without[person] = table.r.iloc[0]
        elif points.value.drop(person).nunique() < 2:
            without[person] = 0.0
    weakest = (pd.Series(without, dtype=float) * np.sign(row.r)).dropna().round(9)
    return {"most_influential": weakest.idxmin(), "r_without": without[weakest.idxmin()]} if len(weakest) else {}
