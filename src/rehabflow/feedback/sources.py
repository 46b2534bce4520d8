"""Logged and replayed accuracies are on different scales, so a test across people takes one kind."""

import pandas as pd


def of_one_source(table: pd.DataFrame) -> pd.DataFrame:
    """The rows of the kind that more people have; of the logged kind where there is a tie."""
    people = table.groupby("source").participant_id.nunique()
    return table[table.source == ("logged" if people.get("logged", 0) >= people.get("replayed", 0) else "replayed")]
