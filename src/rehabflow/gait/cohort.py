"""The gait detector's test across people."""

import pandas as pd

from rehabflow.stats.people import across_people


def above_chance(accuracy: pd.DataFrame) -> pd.DataFrame:
    """Across people: neighbouring decisions share seconds of signal, so they are not independent observations."""
    people = accuracy.groupby(["bands", "participant_id"], sort=False).balanced_accuracy.mean() - 50
    return across_people(people.reset_index(name="effect"), ["bands"])
