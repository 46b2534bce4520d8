"""Fitted models as plain numbers, so that they can be stored without pickle and outlive any scikit-learn."""

from typing import Any, NamedTuple

import numpy as np

from rehabflow.prognosis.bounded import Bounded


class Linear(NamedTuple):
    intercept: float
    weights: np.ndarray

    def predict(self, x: np.ndarray) -> np.ndarray:
        return self.intercept + x @ self.weights


class Forest(NamedTuple):
    """The nodes of all trees, end to end. A leaf has feature -1, and its prediction in `value`.

    At any other node, a row goes `left` when its feature, as a float32, is at most `value`.
    """

    roots: np.ndarray
    feature: np.ndarray
    value: np.ndarray
    left: np.ndarray
    right: np.ndarray

    @classmethod
    def from_sklearn(cls, trees: list[Any]) -> "Forest":
        """From the `tree_` of each fitted tree."""
        counts = [tree.node_count for tree in trees]
        roots = np.cumsum([0, *counts[:-1]])
        left, right, feature, threshold, value = (
            np.concatenate([getattr(tree, name) for tree in trees]).ravel()
            for name in ("children_left", "children_right", "feature", "threshold", "value")
        )
        leaf = left < 0
        links = (np.where(leaf, 0, child + np.repeat(roots, counts)) for child in (left, right))
        return cls(roots, np.where(leaf, -1, feature), np.where(leaf, value, threshold), *links)

    def predict(self, x: np.ndarray) -> np.ndarray:
        x = x.astype(np.float32)
        node = np.tile(self.roots, (len(x), 1))
        while (inner := self.feature[node] >= 0).any():
            goes_left = np.take_along_axis(x, self.feature[node].clip(min=0), axis=1) <= self.value[node]
            node = np.where(inner, np.where(goes_left, self.left[node], self.right[node]), node)
        return self.value[node].mean(axis=1)


class Fitted(NamedTuple):
    """A model with the medians that stand in for missing inputs. The first input is the baseline score."""

    medians: np.ndarray
    model: Linear | Forest | Bounded
    score_range: tuple[float, float]

    def used_inputs(self) -> np.ndarray:
        """Which inputs can change a prediction. The baseline score always can, through the ends of the scale."""
        index = np.arange(len(self.medians))
        if isinstance(self.model, Bounded):
            return np.isin(index, [0, self.model.days_input])
        if isinstance(self.model, Forest):
            return (index == 0) | np.isin(index, self.model.feature)
        return (index == 0) | (self.model.weights != 0)

    def inside_scale(self, gain: np.ndarray, x: np.ndarray) -> np.ndarray:
        return np.clip(gain, self.score_range[0] - x[:, 0], self.score_range[1] - x[:, 0])

    def predict(self, x: np.ndarray) -> np.ndarray:
        return self.inside_scale(self.model.predict(np.where(np.isnan(x), self.medians, x)), x)
