"""The types and limits of the settings of the searches."""

from typing import Annotated

from pydantic import Field

from rehabflow.stats.settings import SearchRules
from rehabflow.study.fields import (
    Count,
    Level,
    Several,
    Share,
)


class Association(SearchRules):
    families: Several[str]
    max_shuffled_subsets: Count
    max_missing_share: Share
    min_participants: Annotated[int, Field(ge=4)]
    permutations: Annotated[int, Field(ge=0)]
    adjust_for: Several[str]
    alpha: Level

    def named_covariates(self) -> list[str]:
        return self.adjust_for
