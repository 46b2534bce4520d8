"""Who is compared with whom, and what is allowed for."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd

from rehabflow.clinical.adjustment import Adjustment
from rehabflow.clinical.settings import Trial
from rehabflow.stats.outcomes import Periods

NOT_SET = Trial(control=None, primary_visit=None, primary_outcome=None, describe=[])


@dataclass(frozen=True)
class Design:
    """`people` is the participants table, by participant."""

    people: pd.DataFrame
    periods: Periods = ()
    trial: Trial = NOT_SET
    days: Mapping[str, float] = field(default_factory=dict)  # since the stroke, at the first visit
    days_column: str | None = None  # the column that gives them, where a setting names it
    ongoing: Collection[str] = ()  # who is still in the trial
    alpha: float = 0.05

    @property
    def is_crossover(self) -> bool:
        """Beside `group`, it alone decides: the smaller of two p-values would be false twice as often."""
        return bool(self.periods) and self.people.sequence.nunique() > 1

    @property
    def is_parallel(self) -> bool:
        return self.people.group.nunique() > 1

    @property
    def period_bounds(self) -> list[str]:
        return list(dict.fromkeys(visit for period in self.periods for visit in period))

    @cached_property
    def days_since_stroke(self) -> pd.Series:
        return pd.Series(self.days, dtype=float).reindex(self.people.index)

    @cached_property
    def adjustment(self) -> Adjustment:
        return Adjustment.of(self.people, self.trial, self.days_since_stroke, self.days_column)
