"""Effects of treatment: crossover, parallel groups, and a mixed model over visits."""

import warnings
from collections.abc import Callable
from functools import partial
from itertools import combinations

import numpy as np
import pandas as pd
from scipy import stats
from statsmodels.regression.mixed_linear_model import MixedLM

from rehabflow.clinical.columns import EFFECT_TABLE
from rehabflow.core.errors import Skipped, listing
from rehabflow.core.notes import Note, skipping
from rehabflow.stats.ols import fit_ols
from rehabflow.stats.outcomes import Periods, covariate_levels, encode

MIN_MIXED_PEOPLE = 5
Effect = tuple[str, int, float, float, float]  # term, n, estimate, standard error, degrees of freedom
Analysis = Callable[[pd.DataFrame, pd.Series], list[Effect]]


def trial_effects(
    scale: str, scores: pd.DataFrame, people: pd.DataFrame, periods: Periods
) -> tuple[pd.DataFrame, list[Note]]:
    """The analyses that the design calls for. Both frames are indexed by participant; `scores` has a column a visit."""
    people = people.reindex(scores.index)
    grouped = people.group.nunique() > 1
    analyses: dict[str, tuple[Analysis, pd.Series, list[str]]] = {}  # with its arms, and the visits that it needs
    if periods and people.sequence.notna().any():
        bounds = list(dict.fromkeys(visit for period in periods for visit in period))
        analyses["crossover"] = partial(crossover, periods=periods), people.sequence, bounds
    if grouped and scores.shape[1] >= 2:
        analyses["ancova"] = ancova, people.group, list(scores.columns[[0, -1]])
    if scores.notna().any().sum() >= 2:
        analyses["mixed"] = mixed_model, people.group if grouped else pd.Series("all", scores.index), []
    rows = []
    notes: list[Note] = []
    for name, (analyse, arms, needed) in analyses.items():
        item, reasons = f"{name} analysis of {scale}", _left_out(scores, arms, needed)
        notes += [Note(who, None, item, f"Left out: {reason}.", "participant") for who, reason in reasons.items()]
        with skipping(notes, None, None, item):
            for term, n, estimate, error, df in analyse(scores.drop(index=list(reasons)), arms.drop(list(reasons))):
                margin = stats.t.ppf(0.975, df) * error
                p = 2 * stats.t.sf(abs(estimate / error), df)
                rows.append((scale, name, term, n, estimate, estimate - margin, estimate + margin, df, p))
    return pd.DataFrame(rows, columns=EFFECT_TABLE), notes


def _left_out(scores: pd.DataFrame, arms: pd.Series, needed: list[str]) -> dict[str, str]:
    """Who an analysis cannot use, and why."""
    reasons = {}
    for who, row in scores.iterrows():
        if absent := [visit for visit in needed if pd.isna(row[visit])]:
            reasons[who] = f"there is no score at {listing(absent)}"
        elif row.isna().all():
            reasons[who] = "there is no score"
        elif pd.isna(arms[who]):
            reasons[who] = f"the participants sheet gives no {arms.name}"
    return reasons


def _least_squares(x: pd.DataFrame, y: pd.Series, terms: dict[str, str]) -> list[Effect]:
    design = x.assign(intercept=1.0).to_numpy(float)
    if len(y) < design.shape[1] + 2 or np.linalg.matrix_rank(design) < design.shape[1]:
        raise Skipped("too few participants in each arm have the scores that it needs")
    fit = fit_ols(x, y)
    if fit.ssr < 1e-12:
        raise Skipped("the scores do not vary")
    return [(label, len(y), fit.params[name], fit.bse[name], fit.df_resid) for name, label in terms.items()]


def crossover(scores: pd.DataFrame, sequence: pd.Series, periods: Periods) -> list[Effect]:
    """Hills and Armitage (1979) on the gains of the two periods.

    A person's second gain minus their first is period - treatment under AB, and period + treatment under BA.
    """
    first, second = (scores[end] - scores[start] for start, end in periods)
    labels = {"sign": "treatment (A - B)", "intercept": "period (second - first)"}
    return _least_squares(sequence.map({"AB": -1, "BA": 1}).to_frame("sign"), second - first, labels)


def _contrasts(group: pd.Series) -> tuple[pd.DataFrame, dict[str, str]]:
    """A 0/1 column for each group after the first in the alphabet, and what each compares."""
    frame = group.astype(object).to_frame("group")
    levels = covariate_levels(frame, ["group"])
    names = levels["group"] or []
    return encode(frame, levels), {f"group={name}": f"{name} - {names[0]}" for name in names[1:]}


def ancova(scores: pd.DataFrame, group: pd.Series) -> list[Effect]:
    """The last score on the group and the first score."""
    if group.nunique() < 2:
        raise Skipped("fewer than two groups have both scores")
    design, labels = _contrasts(group)
    return _least_squares(design.assign(baseline=scores.iloc[:, 0]), scores.iloc[:, -1], labels)


def mixed_model(scores: pd.DataFrame, group: pd.Series) -> list[Effect]:
    """Score on visit (and group, and their product) with a random intercept, by REML.

    It keeps people who missed visits. The tests use the within-person degrees of freedom, because the normal
    approximation is too generous in a small trial.
    """
    scores = scores.dropna(axis="columns", how="all")
    for arm, counts in scores.notna().groupby(group).sum().iterrows():
        if not counts.all():
            raise Skipped(f"nobody in the group {arm} has a score at {listing(counts.index[counts == 0])}")
    if len(scores) < MIN_MIXED_PEOPLE:
        raise Skipped("too few participants have repeated scores")
    arms, labels = _contrasts(group)
    person, visit = np.nonzero(scores.notna().to_numpy())
    y, visits = scores.to_numpy()[person, visit], list(scores.columns)
    within = {}
    for index, name in enumerate(visits[1:], 1):
        change = f"{name} - {visits[0]}"
        within[f"{change}, in {min(group)}" if labels else change] = 1.0 * (visit == index)
        within |= {
            f"{change}, {label}": arms[arm].to_numpy()[person] * (visit == index) for arm, label in labels.items()
        }
    design = np.column_stack([*within.values(), arms.to_numpy(float)[person], np.ones(len(y))])
    df = len(y) - len(scores) - len(within)
    if df < 2 or np.linalg.matrix_rank(design) < design.shape[1]:
        raise Skipped("too few participants have repeated scores")
    spreads = [(scores[last] - scores[first]).groupby(group).std().max() for first, last in combinations(visits, 2)]
    if not any(spread > 1e-9 for spread in spreads):
        raise Skipped("everyone's score changes alike")
    try:
        with warnings.catch_warnings(action="ignore"):  # a variance of 0 between people is a valid answer
            fit = MixedLM(y, design, person).fit(reml=True, method=["bfgs", "powell"])
            errors = fit.bse_fe[: len(within)]
    except np.linalg.LinAlgError:
        raise Skipped("the fit is singular") from None
    if not fit.converged or not np.all(errors > 0):
        raise Skipped("the fit did not converge")
    return [(term, len(scores), fit.fe_params[index], errors[index], df) for index, term in enumerate(within)]
