"""The types and limits of the settings of the clinical measures."""

from rehabflow.study.fields import (
    Positive,
    Section,
)


class Strength(Section):
    max_cv: Positive
