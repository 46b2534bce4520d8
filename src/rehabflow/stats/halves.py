"""Features computed from random halves of a session, which is what split-half reliability needs of each topic."""

from collections.abc import Callable, Iterable, Mapping, Sequence

import numpy as np
import pandas as pd

from rehabflow.core.columns import Column

SPLITS = 20
MIN_ITEMS = 4
HALVES_COLUMNS: dict[str, Column] = {
    "split": ("Random division of the trials or sweeps", None),
    "one": ("The feature from one half", "as the feature"),
    "other": ("The feature from the other half", "as the feature"),
}
HALVES_TABLE = ["participant_id", "feature", *HALVES_COLUMNS]


def first_session(sessions: Iterable[str], visits: Sequence[str]) -> str | None:
    """The earliest visit among them, or else the first."""
    names = list(sessions)
    return next((name for name in [*visits, *names] if name in names), None)


def halves_table(
    count: int, features: Callable[[np.ndarray], Mapping[str, float]], rng: np.random.Generator
) -> pd.DataFrame:
    """`features` computes them from some of `count` trials."""
    rows = []
    for split in range(1, SPLITS + 1) if count >= MIN_ITEMS else []:
        one, other = map(features, np.array_split(rng.permutation(count), 2))
        rows += [(name, split, one[name], other[name]) for name in one]
    return pd.DataFrame(rows, columns=HALVES_TABLE[1:])
