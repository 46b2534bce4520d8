"""The types and limits of the settings of prognosis."""

from typing import Annotated

from pydantic import Field

from rehabflow.study.fields import (
    Count,
    Level,
    Positive,
    Section,
    Several,
)


class Prognosis(Section):
    covariates: Several[str]
    days: str | None
    trees: Count
    splits: Count
    test_share: Level
    proportion: Positive
    interval_level: Level
    bootstraps: Count
    min_participants: Annotated[int, Field(ge=5)]

    def named_covariates(self) -> list[str]:
        return [*self.covariates, *filter(None, [self.days])]


MODEL_LABELS = {
    "mean": "mean gain",
    "baseline_score": "baseline score",
    "proportional": "proportional rule",
    "ridge": "ridge",
    "stepwise": "stepwise",
    "extra_trees": "tree ensemble",
    "clinical": "clinical model",
    "bounded": "bounded curve",
}
