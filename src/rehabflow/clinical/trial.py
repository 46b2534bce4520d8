"""Effects of treatment and time: crossover, ANCOVA, and repeated measures."""

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd
from scipy import stats

from rehabflow.clinical import messages
from rehabflow.clinical.columns import EFFECT_TABLE
from rehabflow.clinical.models import MIN_ARM, Effect, ancova, arm_sizes, crossover, mixed_model, mmrm
from rehabflow.clinical.settings import Trial
from rehabflow.clinical.words import EVERYONE
from rehabflow.core.messages import Said
from rehabflow.core.notes import Note, skipping
from rehabflow.stats.correction import holm
from rehabflow.stats.outcomes import Periods

NOT_SET = Trial(control=None, primary_visit=None, primary_outcome=None, describe=[])
SMALL_ARM = 5


def comparable_arms(scores: pd.DataFrame, group: pd.Series, visit: str) -> pd.Series:
    """How many of each arm have the first score and that at `visit`."""
    return scores[[scores.columns[0], visit]].notna().all(axis=1).groupby(group).sum()


def control_of(scores: pd.DataFrame, group: pd.Series, trial: Trial) -> str:
    counts = comparable_arms(scores, group, trial.primary_visit or scores.columns[-1])
    return trial.control_among(
        counts.index[counts >= MIN_ARM] if (counts >= MIN_ARM).any() and not trial.control else counts.index
    )


def trial_effects(
    scale: str, scores: pd.DataFrame, people: pd.DataFrame, periods: Periods, trial: Trial = NOT_SET
) -> tuple[pd.DataFrame, list[Note]]:
    """The analyses that the design calls for. Both frames are indexed by participant; `scores` has a column a visit."""
    people = people.reindex(scores.index)
    rows: list[dict[str, object]] = []
    notes: list[Note] = []

    def run(name: str, analyse: Callable[..., list[Effect]], arms: pd.Series, reasons: dict[str, Said]) -> None:
        item, remarks = messages.ANALYSES[name](scale=scale), list[Said]()
        notes.extend(Note(who, None, item, reason, "participant") for who, reason in reasons.items())
        with skipping(notes, None, None, item):
            effects = analyse(scores.drop(index=list(reasons)), arms.drop(list(reasons)), remarks=remarks)
            rows.extend({"scale": scale, "analysis": name, **effect._asdict()} for effect in effects)
        notes.extend(Note(None, None, item, remark, "analysis") for remark in remarks)

    first, primary = scores.columns[0], trial.primary_visit or scores.columns[-1]
    if periods and people.sequence.notna().any():
        bounds = list(dict.fromkeys(visit for period in periods for visit in period))
        run(
            "crossover",
            partial(crossover, periods=periods),
            people.sequence,
            _left_out(scores, people.sequence, bounds),
        )
    if people.group.nunique() > 1 and scores.shape[1] > 1:
        control = control_of(scores, people.group, trial)
        sites = people.site.astype(object).fillna("") if "site" in people else None
        reference = control if trial.is_set else None  # without `trial`, these two keep the alphabet's first
        run(
            "ancova",
            partial(ancova, visit=primary, reference=reference, sites=sites),
            people.group,
            _left_out(scores, people.group, [first, primary]),
        )
        if scores.notna().any().sum() > 1:
            run(
                "mixed",
                partial(mixed_model, reference=reference, sites=sites),
                people.group,
                _left_out(scores, people.group, []),
            )
        alone = dict.fromkeys(scores.index[scores.iloc[:, 1:].isna().all(axis=1)], messages.NO_LATER_SCORE())
        run(
            "mmrm",
            partial(mmrm, control=control, sites=sites),
            people.group,
            alone | _left_out(scores, people.group, [first]),
        )
        notes += _small_arms(scale, comparable_arms(scores, people.group, primary), primary)
        notes += _arms_apart(people, control)
    elif scores.notna().any().sum() > 1:
        everyone = pd.Series(EVERYONE, scores.index)
        run("mixed", mixed_model, everyone, _left_out(scores, everyone, []))
    return _with_tests(pd.DataFrame(rows).reindex(columns=EFFECT_TABLE)), notes


def _with_tests(table: pd.DataFrame) -> pd.DataFrame:
    estimate, error, df = (table[name].astype(float) for name in ("estimate", "se", "df"))
    margin, p = stats.t.ppf(0.975, df) * error, pd.Series(2 * stats.t.sf(np.abs(estimate / error), df), table.index)
    over_arms = p[table.arm.notna()].groupby([table.analysis, table.visit]).transform(holm)
    return table.assign(ci_low=estimate - margin, ci_high=estimate + margin, p=p, p_corrected=over_arms)[EFFECT_TABLE]


def _small_arms(scale: str, counts: pd.Series, visit: str) -> list[Note]:
    small = counts[(counts >= MIN_ARM) & (counts < SMALL_ARM)]
    reason = messages.SMALL_ARMS(visit=visit, arms=arm_sizes(small))
    return [Note(None, None, messages.ARMS_OF(scale=scale), reason, "warning")] if len(small) else []


def _arms_apart(people: pd.DataFrame, control: str) -> list[Note]:
    if "site" not in people or people.site.nunique() < 2:
        return []
    beside = people.group[people.site.isin(people.site[people.group == control])]
    apart = sorted({*people.group.dropna()} - {*beside})
    reason = messages.ARMS_APART(control=control, arms=apart)
    return [Note(None, None, messages.ARMS_AND_SITES(), reason, "warning")] if apart else []


def _left_out(scores: pd.DataFrame, arms: pd.Series, needed: list[str]) -> dict[str, Said]:
    """Who an analysis cannot use, and why."""
    reasons = {}
    for who, row in scores.iterrows():
        if absent := [visit for visit in needed if pd.isna(row[visit])]:
            reasons[who] = messages.NO_SCORE_AT(visits=absent)
        elif row.isna().all():
            reasons[who] = messages.NO_SCORE()
        elif pd.isna(arms[who]):
            reasons[who] = messages.NO_ARM[str(arms.name)]()
    return reasons
