"""The fixed summaries of a matrix, which find an effect that is spread over its features."""

import pandas as pd

from rehabflow.core.catalogue import Catalogue
from rehabflow.core.feature_names import fill
from rehabflow.core.kinds import OMNIBUS

ENOUGH_SHARE = 0.8  # of the participants with a measure, for a better one to take its place


def preferred(matrix: pd.DataFrame, catalogue: Catalogue) -> pd.DataFrame:
    """What the omnibus test takes. Of a measure and one that replaces it, as `erd_db` does `erd`, only one."""
    counts = matrix.count()
    dropped = []
    for name in matrix:
        measure = catalogue[name]
        if measure.kind.replaces and (older := fill(measure.kind.replaces, measure.parts)) in matrix:
            dropped.append(older if counts[name] >= ENOUGH_SHARE * counts[older] else name)
    return matrix[catalogue.taken_by(OMNIBUS, matrix)].drop(columns=dropped, errors="ignore")


def composites(matrix: pd.DataFrame, catalogue: Catalogue) -> pd.DataFrame:
    """From `preferred` features. A column of the same name stands, and its gaps are filled only in its own unit."""
    measures = [catalogue[name] for name in matrix if matrix[name].notna().any()]
    made = {}
    for composite in catalogue.composites:
        for name, summary in composite.compute(matrix, measures).items():
            given = catalogue[name]
            if given not in measures:
                made[name] = summary.values
            elif summary.kind and summary.kind.unit == given.kind.unit:
                made[name] = matrix[given.name].fillna(summary.values)
            else:
                made[name] = matrix[given.name]
    return pd.DataFrame(made, matrix.index)
