"""Arms compared at one visit, by least squares: person by person, or on the means of their clusters."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from rehabflow.clinical import messages
from rehabflow.clinical.adjustment import Adjustment, Column, widened
from rehabflow.core.errors import Skipped

BASELINE = ("baseline", "")


class Layout(NamedTuple):
    """`design` has a row for each unit that is compared, and starts with a column for each arm after the reference."""

    design: pd.DataFrame
    adjusted_for: list[str]
    to_clusters: np.ndarray | None = None  # clusters x people: turns the people's scores into adjusted means

    def fit(self, scores: np.ndarray) -> tuple[np.ndarray, np.ndarray, int]:
        """As `least_squares` gives it. `scores` has a row for each person."""
        if self.to_clusters is None:
            return least_squares(self.design, scores)
        if len(self.design) - self.design.shape[1] < 3:
            raise Skipped(messages.TOO_FEW_CLUSTERS(clusters=len(self.design)))
        return least_squares(self.design, self.to_clusters @ scores)


def least_squares(x: pd.DataFrame, y: np.ndarray) -> tuple[np.ndarray, np.ndarray, int]:
    """Coefficients, their standard errors, and the degrees of freedom. The last is the intercept's.

    `y` may have many columns, as imputed scores have, which statsmodels would fit one at a time.
    """
    design = x.assign(intercept=1.0).to_numpy(float)
    df = len(y) - design.shape[1]
    if df < 2 or np.linalg.matrix_rank(design) < design.shape[1]:
        raise Skipped(messages.TOO_FEW_IN_ARMS())
    inverse = np.linalg.pinv(design)
    coefficients = inverse @ y
    variance = np.sum((y - design @ coefficients) ** 2, axis=0) / df
    if np.max(variance) <= 1e-16 * np.mean(y**2):  # a measure may be in any unit
        raise Skipped(messages.CHANGES_ALIKE())
    return coefficients, np.sqrt(np.multiply.outer((inverse**2).sum(axis=1), variance)), df


def indicators(group: pd.Series, arms: list[str]) -> pd.DataFrame:
    """A column for each arm after the reference, named by its place."""
    return pd.DataFrame({index: 1.0 * (group == arm) for index, arm in enumerate(arms[1:], 1)}, group.index)


def layout_of(baseline: pd.Series, group: pd.Series, arms: list[str], adjustment: Adjustment) -> Layout:
    """For the people of `baseline`."""
    group = group[baseline.index]
    columns = {BASELINE: baseline - baseline.mean()} | adjustment.columns(baseline.index)
    if adjustment.clusters is not None:
        return _of_clusters(columns, group, arms, adjustment.clusters[baseline.index])
    design, names = widened(indicators(group, arms), columns)
    return Layout(design, [name for name in names if name != BASELINE[0]])


def _of_clusters(columns: dict[Column, pd.Series], group: pd.Series, arms: list[str], clusters: pd.Series) -> Layout:
    """In two stages. What varies inside clusters is allowed for there, which costs the few means no degree of freedom.

    A therapist who gives two treatments has a mean for each. Where most do, each is compared with themselves.
    """
    cell_of, cells = pd.MultiIndex.from_arrays([clusters, group]).factorize()
    members = np.eye(len(cells))[cell_of].T
    to_means = members / members.sum(axis=1, keepdims=True)
    values = np.column_stack(list(columns.values()))
    inside = values - (to_means @ values)[cell_of]
    varies = np.abs(inside).max(axis=0) > 1e-9 * np.abs(values).max(axis=0)
    to_clusters = to_means - to_means @ values[:, varies] @ np.linalg.pinv(inside[:, varies], rcond=1e-10)

    between = {key: pd.Series(to_means @ values[:, place]) for place, key in enumerate(columns) if not varies[place]}
    cluster_of, arm_of = (pd.Series(cells.get_level_values(level)) for level in (0, 1))
    if (cluster_of.value_counts() > 1).mean() > 0.5:
        between |= {("", str(name)): is_it for name, is_it in pd.get_dummies(cluster_of, dtype=float).items()}
    design, names = widened(indicators(arm_of, arms), between)
    names += [name for (name, _), has_varied in zip(columns, varies, strict=True) if has_varied]
    return Layout(design, [name for name in dict.fromkeys(names) if name not in ("", BASELINE[0])], to_clusters)
