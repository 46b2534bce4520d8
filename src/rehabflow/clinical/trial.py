"""Effects of treatment and time: crossover, ANCOVA, and repeated measures."""

from collections.abc import Callable
from functools import cached_property, partial

import numpy as np
import pandas as pd
from scipy import stats

from rehabflow.clinical import messages
from rehabflow.clinical.adjustment import Adjustment
from rehabflow.clinical.balance import changed_conclusions, differ_in_time
from rehabflow.clinical.columns import EFFECT_TABLE, MISSING_TABLE
from rehabflow.clinical.design import Design
from rehabflow.clinical.effect_rows import TREATMENT
from rehabflow.clinical.missing import due, imputed_effects, loss_warnings
from rehabflow.clinical.models import MIN_ARM, Effect, ancova, arm_sizes, crossover, first_period, mixed_model, mmrm
from rehabflow.clinical.settings import Trial
from rehabflow.clinical.words import EVERYONE
from rehabflow.core.feature_names import names_in
from rehabflow.core.messages import Said
from rehabflow.core.notes import Note, skipping
from rehabflow.core.randomness import generator
from rehabflow.stats.correction import holm
from rehabflow.study.settings import Scale

SMALL_ARM = 5


def comparable_arms(scores: pd.DataFrame, group: pd.Series, visit: str) -> pd.Series:
    """How many of each arm have the first score and that at `visit`."""
    return scores[[scores.columns[0], visit]].notna().all(axis=1).groupby(group).sum()


def control_of(scores: pd.DataFrame, group: pd.Series, trial: Trial) -> str:
    counts = comparable_arms(scores, group, trial.primary_visit or scores.columns[-1])
    return trial.control_among(
        counts.index[counts >= MIN_ARM] if (counts >= MIN_ARM).any() and not trial.control else counts.index
    )


class Comparisons:
    """The analyses of one scale or measure. `scores` is participants x visits."""

    def __init__(self, name: str, scores: pd.DataFrame, design: Design) -> None:
        self.name, self.scores, self.design = name, scores, design
        self.people = design.people.reindex(scores.index)
        self.first, self.primary = scores.columns[0], design.trial.primary_visit or scores.columns[-1]
        self.rows: list[dict[str, object]] = []
        self.notes: list[Note] = []

    @cached_property
    def control(self) -> str:
        return control_of(self.scores, self.people.group, self.design.trial)

    @property
    def _reference(self) -> str | None:
        """Without `trial`, ancova and mixed keep the alphabet's first."""
        return self.control if self.design.trial.is_set else None

    def _run(
        self, analysis: str, analyse: Callable[..., list[Effect]], arms: pd.Series, reasons: dict[str, Said]
    ) -> None:
        item, remarks = messages.ANALYSES[analysis](scale=self.name), list[Said]()
        self.notes += [Note(who, None, item, reason, "participant") for who, reason in reasons.items()]
        with skipping(self.notes, None, None, item):
            effects = analyse(self.scores.drop(index=list(reasons)), arms.drop(list(reasons)), remarks=remarks)
            self.rows += [{"scale": self.name, "analysis": analysis, **effect._asdict()} for effect in effects]
        self.notes += [Note(None, None, item, remark, "analysis") for remark in remarks]

    def _unusable(self, arms: pd.Series, needed: list[str], adjustment: Adjustment) -> dict[str, Said]:
        lacking = {who: names for who, names in adjustment.lacking().items() if who in self.scores.index}
        reasons = {who: messages.NO_COVARIATE(columns=names) for who, names in lacking.items()}
        return reasons | _left_out(self.scores, arms, needed)

    def crossover(self) -> None:
        sequence, periods = self.people.sequence, self.design.periods
        reasons = _left_out(self.scores, sequence, self.design.period_bounds)
        self._run("crossover", partial(crossover, periods=periods), sequence, reasons)

    def first_period(self) -> None:
        sequence, periods, adjustment = self.people.sequence, self.design.periods, self.design.adjustment
        reasons = self._unusable(sequence, list(periods[0]), adjustment)
        self._run("first_period", partial(first_period, periods=periods, adjustment=adjustment), sequence, reasons)

    def ancova(self) -> None:
        group, adjustment = self.people.group, self.design.adjustment
        analyse = partial(ancova, visit=self.primary, reference=self._reference, adjustment=adjustment)
        self._run("ancova", analyse, group, self._unusable(group, [self.first, self.primary], adjustment))

    def mixed(self) -> None:
        """Its comparisons are of people, so a trial of clusters gets only everyone's change."""
        group, analyse = pd.Series(EVERYONE, self.scores.index), partial(mixed_model)
        if self.design.is_parallel and not self.design.trial.cluster:
            group = self.people.group
            analyse = partial(mixed_model, reference=self._reference, sites=self.design.adjustment.sites)
        self._run("mixed", analyse, group, _left_out(self.scores, group, []))

    def mmrm(self, analysis: str, adjustment: Adjustment) -> None:
        alone = self.scores.index[self.scores.iloc[:, 1:].isna().all(axis=1)]
        reasons = dict.fromkeys(alone, messages.NO_LATER_SCORE())
        reasons |= self._unusable(self.people.group, [self.first], adjustment)
        self._run(analysis, partial(mmrm, control=self.control, adjustment=adjustment), self.people.group, reasons)


def trial_effects(
    scale: str, scores: pd.DataFrame, design: Design, is_primary: bool = True
) -> tuple[pd.DataFrame, list[Note]]:
    """The analyses that the design calls for. Only the primary outcome's draw warnings of confounding."""
    runs, adjustment = Comparisons(scale, scores, design), design.adjustment
    people, days = runs.people, design.days_since_stroke.reindex(scores.index)
    is_parallel = design.is_parallel and scores.shape[1] > 1
    if design.periods and people.sequence.notna().any():
        runs.crossover()
    if is_parallel:
        runs.ancova()
    if scores.notna().any().sum() > 1:
        runs.mixed()
    if is_parallel:
        runs.mmrm("mmrm", adjustment)
        if not adjustment.has_time and differ_in_time(days, people.group, runs.control):
            runs.mmrm("mmrm_time", adjustment.with_time(design.days_since_stroke))
        runs.notes += _small_arms(scale, comparable_arms(scores, people.group, runs.primary), runs.primary)
        runs.notes += _arms_apart(people, runs.control)
    if design.is_crossover:
        runs.first_period()

    table = with_tests(pd.DataFrame(runs.rows).reindex(columns=EFFECT_TABLE))
    table["p_corrected"] = table.p[table.arm.notna()].groupby([table.analysis, table.visit]).transform(holm)
    at_primary = table.visit == runs.primary
    decides = table.term == TREATMENT if design.is_crossover else at_primary & (table.analysis == "mmrm")
    table["primary"] = decides & is_primary
    if is_primary and is_parallel and not design.is_crossover:
        runs.notes += changed_conclusions(scale, table[at_primary], days, people.group, design.alpha)
        runs.notes += _not_adjusted(scale, table[decides], design.trial)
        if lacking := [who for who in adjustment.lacking() if pd.notna(people.group.get(who))]:
            reason = messages.LOST_TO_COVARIATES(people=lacking)
            runs.notes.append(Note(None, None, messages.ARMS_OF(scale=scale), reason, "warning"))
    return table, runs.notes


def with_tests(table: pd.DataFrame) -> pd.DataFrame:
    estimate, error, df = (table[name].astype(float) for name in ("estimate", "se", "df"))
    margin, p = stats.t.ppf(0.975, df) * error, pd.Series(2 * stats.t.sf(np.abs(estimate / error), df), table.index)
    return table.assign(ci_low=estimate - margin, ci_high=estimate + margin, p=p)


def missing_data(
    name: str, scale: Scale, scores: pd.DataFrame, design: Design, seed: int, is_primary: bool = True
) -> tuple[pd.DataFrame, list[Note]]:
    """The rows of missing_data.tsv, which a crossover has none of; and for the primary outcome, the warnings."""
    people, visit = design.people, design.trial.primary_visit or scores.columns[-1]
    scores, rows, notes = scores.reindex(people.index), [], list[Note]()
    if design.is_crossover and is_primary:
        has_outcome = due(scores[design.period_bounds].notna().all(axis=1), people.sequence, design.ongoing)
        gaps = [bound for bound in design.period_bounds if scores[bound][has_outcome.index].hasnans]
        notes += loss_warnings(name, gaps, has_outcome, people.sequence)
    elif design.is_parallel and not design.is_crossover and scores.shape[1] > 1:
        has_outcome = due(scores[visit].notna(), people.group, design.ongoing)
        notes += loss_warnings(name, [visit], has_outcome, people.group) if is_primary else []
        counts, control = comparable_arms(scores, people.group, visit), control_of(scores, people.group, design.trial)
        arms = sorted(counts.index[counts >= MIN_ARM], key=lambda arm: (arm != control, arm))
        taken = has_outcome.index.difference(list(design.adjustment.with_means_filled_in().lacking()))
        scores = scores.loc[taken[people.group[taken].isin(arms)], :visit]
        if control in arms and len(arms) > 1 and scores[visit].hasnans:
            rng = generator(seed, "imputations", name)
            with skipping(notes, None, None, messages.MISSING_IN(scale=name)):
                rows = list(imputed_effects(scores, people.group, arms, design.adjustment, scale, design.alpha, rng))
    return with_tests(pd.DataFrame(rows).assign(scale=name).reindex(columns=MISSING_TABLE)), notes


def _not_adjusted(scale: str, effects: pd.DataFrame, trial: Trial) -> list[Note]:
    absent = [name for name in trial.adjust_for if any(not names_in(used, [name]) for used in effects.adjusted_for)]
    reason = messages.NOT_ADJUSTED(columns=absent)
    return [Note(None, None, messages.ARMS_OF(scale=scale), reason, "warning")] if absent else []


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
