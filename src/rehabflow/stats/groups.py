"""Comparing groups of observations: one-way ANOVA, Tukey-Kramer, and their compact summaries."""

from collections.abc import Mapping
from functools import cache
from itertools import combinations

import numpy as np
from scipy import stats

from rehabflow.core.columns import Column

GROUP_COLUMNS: dict[str, Column] = {
    "groups": ("The groups compared", None),
    "f": ("F of the one-way ANOVA", None),
    "ordering": ("Groups that differ by Tukey-Kramer, as in `1, 2 < 3`; `none` where none do", None),
    "interval": (
        "Half-width of the Hochberg comparison interval: two groups differ when theirs do not overlap",
        "as the mean",
    ),
}


@cache
def _critical_range(alpha: float, groups: int, df: int) -> float:
    return float(stats.studentized_range.ppf(1 - alpha, groups, df))


class Comparison:
    """Groups in their given order. With two, Tukey-Kramer is the t-test. Empty groups are left out."""

    def __init__(self, groups: Mapping[str, np.ndarray], alpha: float) -> None:
        values = {}
        for name, given in groups.items():
            numbers = np.asarray(given, float)
            if len(known := numbers[~np.isnan(numbers)]):
                values[str(name)] = known
        self.alpha, self.names = alpha, list(values)
        self.means = {name: float(sample.mean()) for name, sample in values.items()}
        self.counts = {name: len(sample) for name, sample in values.items()}
        self.df = sum(self.counts.values()) - len(values)
        self.variance = sum(np.var(sample) * len(sample) for sample in values.values()) / max(self.df, 1)
        self.testable = len(values) > 1 and self.df > 1 and self.variance > 1e-20
        self.f: float
        self.p: float
        self.f, self.p = stats.f_oneway(*values.values()) if self.testable else (np.nan, np.nan)
        pairs = combinations(sorted(self.names, key=self.means.__getitem__), 2) if self.p < alpha else []
        self.below = {pair for pair in pairs if self.tukey_p(*pair) < alpha}  # (lower, higher)

    def tukey_p(self, first: str, second: str) -> float:
        error = np.sqrt(self.variance / 2 * (1 / self.counts[first] + 1 / self.counts[second]))
        return float(
            stats.studentized_range.sf(abs(self.means[first] - self.means[second]) / error, len(self.names), self.df)
        )

    @property
    def rises(self) -> bool:
        """The learning rule: both of the last two groups exceed the first."""
        return len(self.names) > 2 and all((self.names[0], name) in self.below for name in self.names[-2:])

    @property
    def ordering(self) -> str:
        blocks: dict[tuple[str, ...], list[str]] = {}
        for name in self.names:
            blocks.setdefault(tuple(other for other in self.names if (name, other) in self.below), []).append(name)
        chain = sorted(blocks, key=len, reverse=True)
        if self.below and all(
            {*higher} == {name for later in chain[index + 1 :] for name in blocks[later]}
            for index, higher in enumerate(chain)
        ):
            return " < ".join(", ".join(blocks[higher]) for higher in chain)
        return "; ".join(f"{', '.join(blocks[higher])} < {', '.join(higher)}" for higher in chain if higher) or "none"

    def row(self) -> dict[str, object]:
        return {
            "groups": ", ".join(self.names),
            "f": self.f,
            "df": self.df,
            "p": self.p,
            "ordering": self.ordering if self.testable else None,
        }

    def intervals(self) -> dict[str, float]:
        """Hochberg's W_i, as in MATLAB's multcompare; half of Tukey's threshold for two groups."""
        if not self.testable:
            return {}
        k, inverse = len(self.names), 1 / np.array(list(self.counts.values()))
        roots = np.sqrt(inverse[:, None] + inverse) * (1 - np.eye(k))
        if k == 2:
            shares = roots.sum(axis=1) / 2
        else:
            shares = ((k - 1) * roots.sum(axis=1) - roots.sum() / 2) / ((k - 1) * (k - 2))
        return dict(
            zip(self.names, np.sqrt(self.variance / 2) * _critical_range(self.alpha, k, self.df) * shares, strict=True)
        )
