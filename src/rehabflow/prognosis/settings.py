"""The types and limits of the settings of prognosis."""

from typing import Annotated

from pydantic import Field

from rehabflow.core.language import N_
from rehabflow.study.fields import (
    Count,
    Level,
    Positive,
    Section,
    Several,
)
from rehabflow.study.settings import Settings


class Prognosis(Section):
    covariates: Several[str]
    days: str | None
    visit: str | None
    trees: Count
    splits: Count
    test_share: Level
    proportion: Positive
    interval_level: Level
    bootstraps: Count
    min_participants: Annotated[int, Field(ge=5)]

    def check_beside(self, settings: Settings) -> None:
        settings.check_later_visit("prognosis.visit", self.visit)

    def named_covariates(self) -> list[str]:
        return [*self.covariates, *filter(None, [self.days])]


MODEL_LABELS = {
    "mean": N_("mean gain"),
    "baseline_score": N_("baseline score"),
    "proportional": N_("proportional rule"),
    "ridge": N_("ridge"),
    "stepwise": N_("stepwise"),
    "extra_trees": N_("tree ensemble"),
    "clinical": N_("clinical model"),
    "bounded": N_("bounded curve"),
}
