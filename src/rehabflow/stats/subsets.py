"""The best linear model of each size among all admissible subsets, for many outcomes at once.

Subsets form a tree. A node carries the unit vector that its last feature adds to the span of the others, so a child
costs one Gram-Schmidt step against a sibling, and its R² is its parent's plus one squared dot product. Whole blocks
of nodes, and every shuffled outcome, go through each step together.
"""

from typing import NamedTuple

import numpy as np

COLLINEAR = 1e-8  # share of a feature's variance that must be left by the model's other terms
BLOCK_VALUES = 200_000  # keeps a block in the processor's cache


class Nodes(NamedTuple):
    vectors: np.ndarray
    left: np.ndarray  # share of the last feature's variance that the others leave
    last: np.ndarray
    parent: np.ndarray  # sorted, so siblings stand together
    r2: np.ndarray  # nodes x outcomes


def count_subsets(compatible: np.ndarray, max_terms: int, limit: int) -> int:
    """The number of admissible subsets, or some number above `limit` if there are more."""
    later = [sum(1 << int(j) for j in np.flatnonzero(row) if j > i) for i, row in enumerate(compatible)]
    count, pending = 0, [((1 << len(later)) - 1, max_terms)]
    while pending and count <= limit:
        candidates, room = pending.pop()
        count += candidates.bit_count()
        while room > 1 and candidates:
            lowest = candidates & -candidates
            candidates ^= lowest
            if following := candidates & later[lowest.bit_length() - 1]:
                pending.append((following, room - 1))
    return count


def best_subsets(
    x: np.ndarray, y: np.ndarray, compatible: np.ndarray, max_terms: int
) -> tuple[np.ndarray, list[tuple[int, ...]]]:
    """The best R² (sizes x outcomes, NaN where a size has no model), and the first outcome's subset of each size.

    The columns of `x` and `y` have unit length, and are orthogonal to the intercept and any covariates.
    """
    if len(x) > x.shape[1]:
        basis, x = np.linalg.qr(x)
        y = basis.T @ y
    best = np.full((max_terms, y.shape[1]), -np.inf)
    members: list[tuple[int, ...]] = [()] * max_terms
    block = max(BLOCK_VALUES // max(y.shape), 64)
    allowed = compatible.ravel()

    def visit(path: list[Nodes]) -> None:
        nodes, size = path[-1], len(path)
        top = nodes.r2.max(axis=0)
        if top[0] > best[size - 1, 0]:
            members[size - 1] = _trace(path, int(nodes.r2[:, 0].argmax()))
        np.maximum(best[size - 1], top, out=best[size - 1])
        if size == max_terms:
            return
        index = np.arange(len(nodes.last))
        siblings = np.cumsum(np.bincount(nodes.parent))[nodes.parent] - index - 1
        edges = np.flatnonzero(np.diff(np.cumsum(siblings) // block)) + 1
        for start, stop in zip([0, *edges], [*edges, len(index)], strict=True):
            counts = siblings[start:stop]
            a = np.repeat(index[start:stop], counts)
            b = np.arange(len(a)) + np.repeat(index[start:stop] + 1 - (np.cumsum(counts) - counts), counts)
            admissible = np.flatnonzero(allowed.take(nodes.last.take(a) * len(compatible) + nodes.last.take(b)))
            children = _children(nodes, a.take(admissible), b.take(admissible), y)
            if len(children.last):
                visit([*path, children])

    features = np.arange(x.shape[1])
    visit([Nodes(np.ascontiguousarray(x.T), np.ones(len(features)), features, features * 0, (x.T @ y) ** 2)])
    return np.where(np.isinf(best), np.nan, best), members


def _children(nodes: Nodes, a: np.ndarray, b: np.ndarray, y: np.ndarray) -> Nodes:
    projection, vectors = nodes.vectors.take(a, axis=0), nodes.vectors.take(b, axis=0)
    projection *= np.einsum("ij,ij->i", projection, vectors)[:, None]
    vectors -= projection
    length2 = np.einsum("ij,ij->i", vectors, vectors)
    left = nodes.left.take(b) * length2
    if not (sound := left > COLLINEAR).all():
        a, b, vectors, length2, left = a[sound], b[sound], vectors[sound], length2[sound], left[sound]
    vectors *= (1 / np.sqrt(length2))[:, None]
    r2 = vectors @ y
    r2 *= r2
    r2 += nodes.r2.take(a, axis=0)
    return Nodes(vectors, left, nodes.last.take(b), a, r2)


def _trace(path: list[Nodes], index: int) -> tuple[int, ...]:
    members = []
    for nodes in reversed(path):
        members.append(int(nodes.last[index]))
        index = nodes.parent[index]
    return tuple(reversed(members))
