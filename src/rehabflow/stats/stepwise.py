"""Stepwise regression from each single feature, with every start and every outcome advancing together."""

from typing import NamedTuple

import numpy as np

from rehabflow.stats.f_test import PERFECT, f_test_p
from rehabflow.stats.subsets import COLLINEAR

BLOCK_VALUES = 500_000


class Problem(NamedTuple):
    gram: np.ndarray
    links: np.ndarray  # outcomes x features
    compatible: np.ndarray
    df: int  # residual degrees of freedom with no feature
    enter_p: float
    remove_p: float


def best_stepwise(
    x: np.ndarray, y: np.ndarray, compatible: np.ndarray, max_terms: int, df: int, enter_p: float, remove_p: float
) -> tuple[np.ndarray, tuple[int, ...]]:
    """Each outcome's smallest final p over all starts (1 where every start ends empty), and the first outcome's terms.

    As in MATLAB's `stepwisefit`, a step adds the most significant candidate if there is one, and otherwise removes
    the least significant term. `x` and `y` are as for `best_subsets`.
    """
    n_features, n_outcomes = x.shape[1], y.shape[1]
    problem = Problem(x.T @ x, y.T @ x, compatible, df, enter_p, remove_p)
    # A state is an outcome with a set of terms, padded with -1. Paths that meet share their future, so a state is
    # followed once; a sum of random 62-bit codes identifies it.
    codes = np.random.default_rng(0).integers(2**62, size=n_features + n_outcomes, dtype=np.uint64)
    term_codes = np.append(codes[:n_features], np.uint64(0))
    outcome = np.repeat(np.arange(n_outcomes), n_features)
    terms = np.full((len(outcome), max_terms), -1)
    terms[:, 0] = np.tile(np.arange(n_features), n_outcomes)
    seen = np.zeros(1, np.uint64)
    best_p, chosen = np.ones(n_outcomes), np.array([], int)

    while len(outcome):
        keys, first = np.unique(term_codes[terms].sum(axis=1) + codes[n_features + outcome], return_index=True)
        new = seen[np.searchsorted(seen, keys, side="right") - 1] != keys
        seen = np.sort(np.concatenate([seen, keys[new]]), kind="stable")
        outcome, terms = outcome[first[new]], terms[first[new]]
        sizes = (terms >= 0).sum(axis=1)
        moving = np.zeros(len(outcome), bool)
        for size in range(1, max_terms + 1):
            states = np.flatnonzero(sizes == size)
            step = max(BLOCK_VALUES // (size * n_features), 1)
            for block in (states[start : start + step] for start in range(0, len(states), step)):
                terms[block], moving[block], p = _step(problem, outcome[block], terms[block], size)
                p[moving[block]] = 1
                observed_p = np.where(outcome[block] == 0, p, 1)
                if observed_p.min() < best_p[0]:
                    chosen = terms[block[observed_p.argmin()], :size]
                np.minimum.at(best_p, outcome[block], p)
        outcome, terms = outcome[moving], terms[moving]
    return best_p, tuple(sorted(chosen.tolist()))


def _step(
    problem: Problem, outcome: np.ndarray, terms: np.ndarray, size: int
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The next terms of states of one size, whether each changed, and the p of the present model."""
    rows, inside = np.arange(len(terms)), terms[:, :size].copy()
    inverse = np.linalg.inv(problem.gram[inside[:, :, None], inside[:, None, :]])
    own_links = problem.links[outcome[:, None], inside]
    beta = np.einsum("mij,mj->mi", inverse, own_links)
    rss = np.maximum(1 - np.einsum("mi,mi->m", beta, own_links), PERFECT)
    df = problem.df - size

    enters = np.zeros(len(terms), bool)
    if size < terms.shape[1]:
        shared = problem.gram[inside]
        left = 1 - np.einsum("mip,mip->mp", inverse @ shared, shared)
        partial = problem.links[outcome] - (beta[:, None, :] @ shared)[:, 0]
        admissible = (left > COLLINEAR) & problem.compatible[inside].all(axis=1)
        gain = partial**2 / np.maximum(left, COLLINEAR) * admissible
        best = gain.argmax(axis=1)
        enters = (f_test_p(1 - gain[rows, best] / rss, 1, df - 1) < problem.enter_p) & (rss > 100 * PERFECT)
        terms[enters, size] = best[enters]

    loss = beta**2 / np.einsum("mii->mi", inverse)
    worst = loss.argmin(axis=1)
    leaves = ~enters & (f_test_p(rss / (rss + loss[rows, worst]), 1, df) > problem.remove_p)
    terms[leaves, worst[leaves]] = inside[leaves, -1]
    terms[leaves, size - 1] = -1
    return terms, enters | leaves, f_test_p(rss, size, df)
