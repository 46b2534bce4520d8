"""Tests across people, as tables and sentences."""

from collections.abc import Mapping

import pandas as pd

from rehabflow.core.language import N_, say
from rehabflow.writing.blocks import Table, table, with_interval

ANOVA = {"groups": N_("Groups"), "f": N_("F"), "p": N_("p"), "ordering": N_("Ordering")}
NO_DIFFERENCE = {"none": N_("none")}  # the ordering of groups that do not differ
FEWEST_PEOPLE = 3  # that stats.people tests; importing it would load SciPy


def shown_as(value: str, words: Mapping[str, str]) -> str:
    """A stored value through its word, which is marked with N_. Any other value is a user's text, and stays."""
    return say(words[value]) if value in words else value


def in_words(rows: pd.DataFrame, **columns: Mapping[str, str]) -> pd.DataFrame:
    """The same for each of these columns that the table has."""
    shown = rows.copy()
    for name, words in columns.items():
        if name in rows:
            shown[name] = [shown_as(value, words) for value in rows[name]]
    return shown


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


def why_untested(tests: pd.DataFrame, too_few: str, otherwise: str) -> list[str]:
    """A sentence for when no test could be made. Both are marked with N_, and may hold `{n}` and `{least}`."""
    if not none_tested(tests):
        return []
    people = most_people(tests)
    return [say(too_few if people < FEWEST_PEOPLE else otherwise, n=people, least=FEWEST_PEOPLE)]
