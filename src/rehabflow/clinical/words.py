"""The values that the clinical tables store in English, and how a report or a figure says them."""

from typing import Any

import pandas as pd

from rehabflow.clinical.effect_rows import PERIOD, TREATMENT
from rehabflow.core.language import N_, say, say_n

EVERYONE, UNASSIGNED = N_("all"), N_("(no group)")
ENROLLED, SCORED_AT, ANALYSED = N_("Enrolled"), N_("Scored at {visit}"), N_("Analysed")
ANALYSIS_WORDS = {"crossover": N_("crossover"), "ancova": N_("ancova"), "mixed": N_("mixed"), "mmrm": N_("mmrm")}
TEST_WORDS = {"friedman": N_("Friedman"), "nemenyi": N_("Nemenyi"), "wilcoxon": N_("Wilcoxon")}


def arm_label(group: str) -> str:
    return say(group) if group in (EVERYONE, UNASSIGNED) else group


def step_labels(flow: pd.DataFrame) -> list[str]:
    """For each row of the flow."""
    return [say(row.step) if pd.isna(row.visit) else say(SCORED_AT, visit=row.visit) for row in flow.itertuples()]


def term_label(effect: Any) -> str:
    """For a row of the effects. Most terms are only names, with a minus between them."""
    if effect.term in (TREATMENT, PERIOD):
        return say(effect.term)
    if pd.isna(effect.arm) and pd.notna(effect.reference):
        return say("{visit} - {first}, in {arm}", visit=effect.visit, first=effect.first, arm=effect.reference)
    return effect.term


def points(number: float, style: str = "g") -> str:
    """With its unit. `style` formats the number."""
    shown = format(number + 0.0, style)  # without a negative zero
    if float(number).is_integer():
        return say_n("{number} point", "{number} points", abs(number), number=shown)
    return say("{number} points", number=shown)
