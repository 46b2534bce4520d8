"""The types and limits of the settings of the searches."""

from typing import Annotated, Literal

from pydantic import Field

from rehabflow.stats.settings import SearchRules
from rehabflow.study.fields import (
    Count,
    Level,
    Section,
    Several,
    Share,
    Word,
)
from rehabflow.study.settings import Settings


class Association(SearchRules):
    families: Several[str]
    max_shuffled_subsets: Count
    max_missing_share: Share
    min_participants: Annotated[int, Field(ge=4)]
    permutations: Annotated[int, Field(ge=0)]
    shuffles: Annotated[int, Field(ge=99)]
    adjust_for: Several[str]
    alpha: Level
    ranked: bool
    visit: str | None

    def check_beside(self, settings: Settings) -> None:
        settings.check_later_visit("association.visit", self.visit)

    def named_covariates(self) -> list[str]:
        return self.adjust_for


class Hypothesis(Section):
    feature: str
    matrix: Literal["baseline", "change", "slope", "therapy"]
    outcome: Word
    direction: Literal["positive", "negative"] | None = None
    sites: Several[str] = []  # those that declared it; empty is all
