"""The published search: among many linear models, the one with the smallest F-test p."""

from typing import NamedTuple

import numpy as np
from scipy.stats import rankdata

from rehabflow.stats.f_test import f_test_p
from rehabflow.stats.settings import SearchRules
from rehabflow.stats.stepwise import best_stepwise
from rehabflow.stats.subsets import COLLINEAR, best_subsets, count_subsets


class Found(NamedTuple):
    terms: tuple[int, ...]
    p: float
    shuffled_p: np.ndarray


def uncorrelated(x: np.ndarray, level: float) -> np.ndarray:
    """Which pairs of columns have a Spearman p of at least `level`, by the t approximation."""
    ranks = rankdata(x, axis=0)
    ranks -= ranks.mean(axis=0)
    ranks /= np.maximum(np.linalg.norm(ranks, axis=0), 1e-12)
    return f_test_p(1 - (ranks.T @ ranks) ** 2, 1, len(x) - 2) >= level


def residuals(values: np.ndarray, fixed: np.ndarray) -> np.ndarray:
    return values - fixed @ np.linalg.lstsq(fixed, values)[0]


class Search:
    """A search among the columns of `x`. Every model has an intercept and the `covariates`; p tests the rest."""

    def __init__(self, x: np.ndarray, covariates: np.ndarray, constrained: bool, settings: SearchRules) -> None:
        self.settings = settings
        self.fixed = np.column_stack([np.ones(len(x)), covariates - covariates.mean(axis=0)])
        self.df = len(x) - int(np.linalg.matrix_rank(self.fixed))
        centred = x - x.mean(axis=0)
        free = residuals(centred, self.fixed)
        varies = (np.ptp(x, axis=0) > 0) & ((free**2).sum(axis=0) > COLLINEAR * (centred**2).sum(axis=0))
        self.columns = np.flatnonzero(varies)
        self.x = free[:, varies] / np.linalg.norm(free[:, varies], axis=0)
        self.max_terms = min(settings.max_terms, self.df - 1, len(self.columns))
        self.compatible = uncorrelated(x[:, varies], settings.correlated_p if constrained else 0)

    def has_more_subsets_than(self, limit: int) -> bool:
        return count_subsets(self.compatible, self.max_terms, limit) > limit

    def method(self) -> str:
        if self.settings.search != "auto":
            return self.settings.search
        return "stepwise" if self.has_more_subsets_than(self.settings.max_subsets) else "exhaustive"

    def run(self, y: np.ndarray, method: str, orders: np.ndarray | None = None) -> Found:
        """Search for `y`, and again for each of its `orders` (shuffles x participants).

        What is shuffled is the residual of the covariates (Freedman and Lane, 1983); without covariates that is
        the outcome itself.
        """
        adjusted = residuals(y, self.fixed)
        outcomes = (
            adjusted[:, None]
            if orders is None
            else np.column_stack([adjusted, residuals(adjusted[orders].T, self.fixed)])
        )
        lengths = np.linalg.norm(outcomes, axis=0)
        if self.max_terms < 1 or lengths[0] <= 1e-9 * np.linalg.norm(y):
            return Found((), 1.0, np.ones(len(lengths) - 1))
        outcomes = outcomes / np.maximum(lengths, 1e-9 * lengths[0])
        if method == "stepwise":
            levels = self.settings.enter_p, self.settings.remove_p
            p, terms = best_stepwise(self.x, outcomes, self.compatible, self.max_terms, self.df, *levels)
        else:
            r2, members = best_subsets(self.x, outcomes, self.compatible, self.max_terms)
            sizes = np.arange(1, self.max_terms + 1)[:, None]
            by_size = f_test_p(1 - r2, sizes, self.df - sizes)
            p, terms = np.nanmin(by_size, axis=0), members[int(np.nanargmin(by_size[:, 0]))]
        return Found(tuple(self.columns[list(terms)].tolist()), float(p[0]), p[1:])


def least_squares(x: np.ndarray, y: np.ndarray) -> tuple[float, np.ndarray]:
    """Intercept and weights."""
    centre = x.mean(axis=0)
    weights = np.linalg.lstsq(x - centre, y - y.mean())[0]
    return float(y.mean() - centre @ weights), weights
