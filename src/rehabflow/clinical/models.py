"""The models behind the effects. Each takes participants x visits, and their arms, and adds to `remarks`."""

from collections.abc import Callable
from itertools import combinations_with_replacement
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from rehabflow.clinical import messages
from rehabflow.clinical.adjustment import Adjustment, widened
from rehabflow.clinical.ancova import indicators, layout_of, least_squares
from rehabflow.clinical.effect_rows import FIRST_PERIOD, PERIOD, TREATMENT
from rehabflow.core.errors import Skipped
from rehabflow.core.messages import Said
from rehabflow.stats.outcomes import Periods, score_change
from rehabflow.stats.unstructured import Fit, fit_unstructured

UNADJUSTED = Adjustment()
MIN_ARM = 2
MIN_MIXED_PEOPLE = 5
SPARE_DF = 2  # beyond one for each visit, or the covariance is too uncertain for its tests to hold their level


class Effect(NamedTuple):
    term: str
    n: int
    estimate: float
    se: float
    df: float
    visit: str | None = None
    arm: str | None = None  # where the term compares it with the reference
    method: str = "least squares"
    reference: str | None = None
    first: str | None = None  # where the term is a change from that visit
    model: str = "changes"
    adjusted_for: str | None = None
    n_clusters: int | None = None


def arm_sizes(counts: pd.Series) -> list[Said]:
    return [messages.ARM_SIZE(arm=arm, n=n) for arm, n in counts.items()]


def crossover(scores: pd.DataFrame, sequence: pd.Series, periods: Periods, remarks: list[Said]) -> list[Effect]:
    """Hills and Armitage (1979) on the gains of the two periods.

    A person's second gain minus their first is period - treatment under AB, and period + treatment under BA.
    """
    first, second = (scores[end] - scores[start] for start, end in periods)
    estimates, errors, df = least_squares(
        sequence.map({"AB": -1, "BA": 1}).to_frame("sign"), (second - first).to_numpy()
    )
    return [
        Effect(term, len(first), estimates[place], errors[place], df, model="crossover")
        for place, term in enumerate([TREATMENT, PERIOD])
    ]


def _usable_arms(counts: pd.DataFrame, reference: str | None, remarks: list[Said]) -> list[str]:
    """The reference, then the other arms that can be compared at some visit. `counts` is arms x later visits."""
    arms = sorted(counts.index[(counts >= MIN_ARM).any(axis=1)])
    if reference and reference not in arms:
        raise Skipped(messages.CONTROL_TOO_SMALL(needed=MIN_ARM, control=reference))
    reference = reference or next(iter(sorted(counts.index[counts.iloc[:, -1] >= MIN_ARM]) or arms), None)
    for visit in counts if len(counts) > 1 else []:
        if len(few := counts[visit][counts[visit] < MIN_ARM]):
            remarks.append(messages.ARMS_NOT_COMPARED(visit=visit, arms=arm_sizes(few)))
    if reference is None:
        raise Skipped(messages.TOO_FEW_REPEATED())
    return [reference, *(arm for arm in arms if arm != reference)]


def ancova(
    scores: pd.DataFrame,
    group: pd.Series,
    visit: str,
    reference: str | None,
    remarks: list[Said],
    adjustment: Adjustment = UNADJUSTED,
) -> list[Effect]:
    """The score at a visit, on the arm and the first score."""
    known = scores[visit].notna()
    arms = _usable_arms(known.groupby(group).sum().to_frame(visit), reference, remarks)
    if len(arms) < 2:
        raise Skipped(messages.ONE_GROUP())
    scores = scores[known & group.isin(arms)]
    layout = layout_of(scores.iloc[:, 0], group, arms, adjustment)
    estimates, errors, df = layout.fit(scores[visit].to_numpy())
    model: dict[str, Any] = {
        "reference": arms[0],
        "model": "ancova",
        "adjusted_for": "+".join(layout.adjusted_for) or None,
    }
    if layout.to_clusters is not None:
        model |= {"model": "cluster_means", "n_clusters": len(layout.design)}
    return [
        Effect(f"{arm} - {arms[0]}", len(scores), estimates[place], errors[place], df, visit, arm, **model)
        for place, arm in enumerate(arms[1:])
    ]


def first_period(
    scores: pd.DataFrame, sequence: pd.Series, periods: Periods, remarks: list[Said], adjustment: Adjustment
) -> list[Effect]:
    """As a parallel trial, which assumes nothing about how long an effect lasts."""
    (effect,) = ancova(scores[list(periods[0])], sequence, periods[0][1], "BA", remarks, adjustment)
    return [effect._replace(term=FIRST_PERIOD, arm=None, reference=None)]


def _repeated(y: pd.DataFrame, design: pd.DataFrame) -> Fit:
    """Raises Skipped where some pair of visits is shared by too few people to give their covariance."""
    x, known = design.assign(intercept=1.0)[["intercept", *design]].to_numpy(float), y.notna().to_numpy()
    if not known.all():
        for pair in combinations_with_replacement(range(y.shape[1]), 2):
            shared = x[known[:, pair].all(axis=1)]
            if not len(shared) or len(shared) - np.linalg.matrix_rank(shared) < y.shape[1] + SPARE_DF:
                first, second = y.columns[list(pair)]
                if first == second:
                    raise Skipped(messages.FEW_HAVE_VISIT(n=len(shared), visit=first))
                raise Skipped(messages.FEW_HAVE_PAIR(n=len(shared), first=first, second=second))
    for visit, seen in zip(y, known.T, strict=True):
        if np.linalg.matrix_rank(x[seen]) < x[seen].any(axis=0).sum():
            raise Skipped(messages.ALL_LACK_VISIT(visit=visit))
    try:
        return fit_unstructured(y.to_numpy(float), x)
    except np.linalg.LinAlgError:
        raise Skipped(messages.SINGULAR_FIT()) from None


def mmrm(
    scores: pd.DataFrame, group: pd.Series, control: str, remarks: list[Said], adjustment: Adjustment = UNADJUSTED
) -> list[Effect]:
    """The later scores on the arm and the first score, each crossed with the visit. It keeps those who dropped out."""
    counts = scores.iloc[:, 1:].dropna(axis="columns", how="all").notna().groupby(group).sum()
    if counts.empty:
        raise Skipped(messages.NOBODY_FOLLOWED())
    arms = _usable_arms(counts, control, remarks)
    visits = [visit for visit in counts if counts.loc[control, visit] >= MIN_ARM]
    scores = scores[group.isin(arms) & scores[visits].notna().any(axis=1)]
    group = group[scores.index]

    def visit_by_visit() -> list[Effect]:
        return _each_visit(visits, lambda visit: ancova(scores, group, visit, control, [], adjustment), remarks)

    if adjustment.clusters is not None:
        return visit_by_visit()
    design, adjusted_for, _ = layout_of(scores.iloc[:, 0], group, arms, adjustment)
    model: dict[str, Any] = {"reference": control, "model": "mmrm", "adjusted_for": "+".join(adjusted_for) or None}
    try:
        fit = _repeated(scores[visits], design)
    except Skipped as why:
        remarks.append(messages.ANCOVA_INSTEAD(why=why.said))
        return visit_by_visit()
    if len(visits) == 1:
        model["model"] = "ancova"  # which is what the model is, with no other visit to borrow from
    effects = []
    for row, visit in enumerate(visits):
        for column, arm in enumerate(arms[1:], 1):
            if counts.loc[arm, visit] >= MIN_ARM:
                weights = np.zeros((len(visits), 1 + design.shape[1]))
                weights[row, column] = 1
                term = f"{arm} - {control}"
                effects.append(Effect(term, len(scores), *fit.contrast(weights), visit, arm, "unstructured", **model))
    return effects


def mixed_model(
    scores: pd.DataFrame,
    group: pd.Series,
    remarks: list[Said],
    reference: str | None = None,
    sites: pd.Series | None = None,
) -> list[Effect]:
    """Each visit against the first, and how the arms differ in that. It keeps those who missed any visit."""
    scores = scores.dropna(axis="columns", how="all")
    if len(scores) < MIN_MIXED_PEOPLE or scores.shape[1] < 2:
        raise Skipped(messages.TOO_FEW_REPEATED())
    first = scores.columns[0]
    counts = scores.iloc[:, 1:].sub(scores[first], axis=0).notna().groupby(group).sum()
    arms = _usable_arms(counts, reference, remarks)
    visits = [visit for visit in counts if counts.loc[arms[0], visit] >= MIN_ARM]
    scores, group = scores.loc[group.isin(arms), [first, *visits]], group[group.isin(arms)]

    def named(visit: str, index: int) -> tuple[str, str | None]:
        change = f"{visit} - {first}"
        if index:
            return f"{change}, {arms[index]} - {arms[0]}", arms[index]
        return f"{change}, in {arms[0]}" if len(arms) > 1 else change, None

    def of_changes(visit: str) -> list[Effect]:
        compared = [arm for arm in arms if counts.loc[arm, visit] >= MIN_ARM]
        change = score_change(scores[first], scores[visit])[group.isin(compared)].dropna()
        by_site = widened(indicators(group[change.index], compared), Adjustment(sites).columns(change.index))[0]
        estimates, errors, df = least_squares(by_site, change.to_numpy())
        found = [(named(visit, arms.index(arm)), index - 1) for index, arm in enumerate(compared)]
        return [Effect(term, len(change), estimates[key], errors[key], df, visit, arm) for (term, arm), key in found]

    design, adjusted_for = widened(indicators(group, arms), Adjustment(sites).columns(group.index))
    try:
        fit = _repeated(scores, design)
    except Skipped as why:
        effects = _each_visit(visits, of_changes, remarks)
        remarks.append(messages.CHANGES_INSTEAD(why=why.said))
    else:
        effects = []
        for row, visit in enumerate(visits, 1):
            for column in (index for index, arm in enumerate(arms) if counts.loc[arm, visit] >= MIN_ARM):
                weights = np.zeros((scores.shape[1], 1 + design.shape[1]))
                weights[[0, row], column] = -1, 1
                term, arm = named(visit, column)
                effects.append(
                    Effect(term, len(scores), *fit.contrast(weights), visit, arm, "unstructured", model="mixed")
                )
    reference = arms[0] if len(arms) > 1 else None
    return [
        effect._replace(reference=reference, first=first, adjusted_for="+".join(adjusted_for) or None)
        for effect in effects
    ]


def _each_visit(visits: list[str], analyse: Callable[[str], list[Effect]], remarks: list[Said]) -> list[Effect]:
    effects, skipped = [], {}
    for visit in visits:
        try:
            effects += analyse(visit)
        except Skipped as why:
            skipped[visit] = why.said
    if not effects:
        raise Skipped(next(iter(skipped.values())))
    remarks += [messages.NO_ESTIMATE_AT(visit=visit, why=why) for visit, why in skipped.items()]
    return effects
