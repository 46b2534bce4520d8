"""The types and limits of the settings of the clinical measures."""

from collections.abc import Iterable, Sequence

from rehabflow.core.language import listing
from rehabflow.study.cells import plain_value
from rehabflow.study.fields import (
    Positive,
    Section,
    Several,
    Word,
)
from rehabflow.study.settings import Settings
from rehabflow.study.text import fold

CONTROLS = ("control", "sham", "placebo")


class Strength(Section):
    max_cv: Positive


class Trial(Section):
    control: str | None
    primary_visit: str | None
    primary_outcome: Word | None
    describe: Several[str]

    @property
    def is_set(self) -> bool:
        return bool(self.control or self.primary_visit or self.primary_outcome)

    def named_covariates(self) -> list[str]:
        return self.describe

    def check_beside(self, settings: Settings) -> None:
        if self.primary_visit and self.primary_visit not in settings.visits[1:]:
            raise ValueError(
                f"trial.primary_visit must be one of the `visits` after the first: {listing(settings.visits[1:])}"
            )
        if self.primary_outcome and self.primary_outcome not in settings.scales:
            raise ValueError(f"trial.primary_outcome must be one of the `scales`: {listing(settings.scales)}")

    def control_among(self, groups: Iterable[str]) -> str:
        """The named one; else one called control, sham or placebo; else the first in the alphabet."""
        names = sorted(groups)
        if self.control:
            return next((name for name in names if plain_value(name) == plain_value(self.control)), self.control)
        called = [name for name in names if name.casefold() in CONTROLS]
        partly_called = [name for name in names if {*fold(name).split("_")} & {*CONTROLS}]
        return (called or partly_called or names)[0]

    def outcome_among(self, outcomes: Sequence[str], scored: Sequence[str]) -> str:
        return next(name for name in [self.primary_outcome, *outcomes, *scored] if name and name in scored)
