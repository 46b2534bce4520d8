"""Tests across people, as tables and sentences."""

import pandas as pd

from rehabflow.core.language import N_, say
from rehabflow.writing.blocks import Table, table, with_interval

ANOVA = {"groups": N_("Groups"), "f": N_("F"), "p": N_("p"), "ordering": N_("Ordering")}


def across(tests: pd.DataFrame, headers: dict[str, str], unit: str) -> Table:
    """The headers and the unit are already said."""
    estimate = say("{quantity} [95% CI]", quantity=unit)
    return table(
        tests.assign(shown=with_interval(tests, "estimate")),
        headers | {"n": say("n"), "shown": estimate, "p": say("p"), "q": say("q")},
    )


def none_tested(tests: pd.DataFrame) -> bool:
    return not tests.p.notna().any()


def most_people(tests: pd.DataFrame) -> int:
    """The size of the largest group, for a sentence that says that it was too small."""
    return int(tests.n.max()) if len(tests) else 0


def untested(tests: pd.DataFrame, what: str) -> list[str]:
    """A sentence for when no test across people could be made."""
    if tests.p.notna().any():
        return []
    return [
        f"There are too few participants with the data to test {what} across people"
        f" ({tests.n.max() if len(tests) else 0:g}; it takes 3)."
    ]
