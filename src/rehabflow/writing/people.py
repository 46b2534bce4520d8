"""Tests across people, as tables and sentences."""

import pandas as pd

from rehabflow.writing.blocks import Table, table, with_interval

ANOVA = {"groups": "Groups", "f": "F", "p": "p", "ordering": "Ordering"}


def across(tests: pd.DataFrame, headers: dict[str, str], unit: str) -> Table:
    return table(
        tests.assign(shown=with_interval(tests, "estimate")),
        headers | {"n": "n", "shown": f"{unit} [95% CI]", "p": "p", "q": "q"},
    )


def untested(tests: pd.DataFrame, what: str) -> list[str]:
    """A sentence for when no test across people could be made."""
    if tests.p.notna().any():
        return []
    return [
        f"There are too few participants with the data to test {what} across people"
        f" ({tests.n.max() if len(tests) else 0:g}; it takes 3)."
    ]
