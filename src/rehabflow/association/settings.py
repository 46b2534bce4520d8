"""The types and limits of the settings of the searches."""

import re
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from rehabflow.core.feature_names import spell_feature
from rehabflow.stats.settings import SearchRules
from rehabflow.study.fields import (
    Count,
    Level,
    Section,
    Several,
    Share,
    Word,
)


class Association(SearchRules):
    families: Several[str]
    max_shuffled_subsets: Count
    max_missing_share: Share
    min_participants: Annotated[int, Field(ge=4)]
    permutations: Annotated[int, Field(ge=0)]
    shuffles: Annotated[int, Field(ge=99)]
    adjust_for: Several[str]
    alpha: Level

    def named_covariates(self) -> list[str]:
        return self.adjust_for


def _spelled(name: str) -> str:
    return re.sub(r"^(coh_mean_)([au]h)$", lambda match: match[1] + match[2].upper(), spell_feature(name))


class Hypothesis(Section):
    feature: Annotated[str, AfterValidator(_spelled)]
    matrix: Literal["baseline", "change", "slope", "therapy"]
    outcome: Word
    direction: Literal["positive", "negative"] | None = None
