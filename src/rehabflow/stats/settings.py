"""The settings of a search for a linear model."""

from typing import Literal, Self

from pydantic import model_validator

from rehabflow.study.fields import Count, Level, Section, Share


class SearchRules(Section):
    search: Literal["auto", "exhaustive", "stepwise"]
    max_subsets: Count
    max_terms: Count
    enter_p: Level
    remove_p: Level
    correlated_p: Share

    @model_validator(mode="after")
    def _terminates(self) -> Self:
        if self.enter_p > self.remove_p:
            raise ValueError("enter_p must not be above remove_p, or a term could enter and leave for ever")
        return self
