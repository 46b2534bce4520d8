"""The numbers that the first screen and the findings both state, so that the two cannot disagree.

A change or a difference keeps the scale's own sign, as in the tables and figures. Only words say which is better.
"""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd

from rehabflow.clinical.effect_rows import TREATMENT
from rehabflow.clinical.responders import has_responded
from rehabflow.stats.outcomes import score_change, visit_scores
from rehabflow.study.settings import Scale
from rehabflow.writing.blocks import Material


class Change(NamedTuple):
    """In one scale, from the first visit to the primary one."""

    scale: Scale
    first: str
    last: str
    by_person: pd.Series  # the later score minus the earlier
    p: float  # Wilcoxon's

    @property
    def responders(self) -> int:
        return int(has_responded(self.by_person, self.scale).sum())

    def direction(self, alpha: float) -> int:
        """1 for better, -1 for worse, and 0 where the test shows neither or the median points the other way."""
        changed = self.by_person[self.by_person != 0]
        tested = int(np.sign((np.sign(changed) * changed.abs().rank()).sum()))
        return tested * self.scale.sign if self.p < alpha and tested * self.by_person.median() >= 0 else 0


def change_in(material: Material, name: str) -> Change:
    scales, tests = material.tables["scales"], material.tables["scale_tests"]
    visits, wanted = list(scales.visit[scales.scale == name]), material.settings.trial.primary_visit
    first, last, scale = visits[0], wanted if wanted in visits[1:] else visits[-1], material.settings.scales[name]
    if first == last:
        return Change(scale, first, last, pd.Series(dtype=float), math.nan)
    scores = visit_scores(material.tables["clinical"], name, [first, last])
    is_wanted = (tests.scale == name) & (tests.test == "wilcoxon") & (tests["first"] == first) & (tests.second == last)
    p = next(iter(tests.p[is_wanted].dropna()), math.nan)
    return Change(scale, first, last, score_change(scores[first], scores[last]).dropna(), p)


def comparisons(material: Material) -> pd.DataFrame:
    """Those between treatments, at the primary visit."""
    effects, settings = material.tables["trial_effects"], material.settings
    parallel = (effects.analysis == "mmrm") & (effects.visit == (settings.trial.primary_visit or settings.visits[-1]))
    return effects[parallel | ((effects.analysis == "crossover") & (effects.term == TREATMENT))]


def primary_outcome(material: Material) -> str:
    return material.settings.trial.outcome_among(
        material.settings.outcomes, list(material.tables["scales"].scale.unique())
    )


def primary_result(material: Material) -> pd.DataFrame:
    rows = comparisons(material)
    return rows[rows.scale == primary_outcome(material)]
