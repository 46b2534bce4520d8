"""Learning from other people, after moving each person's covariances to a common centre (Zanini et al., 2018)."""

from typing import Self

import numpy as np
from pyriemann.tangentspace import TangentSpace
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.linear_model import LogisticRegression


def recentred(covariances: np.ndarray) -> np.ndarray:
    """Tangent vectors at their own Riemannian mean, which is the same as recentring them on the identity."""
    return TangentSpace().fit_transform(covariances)


class PooledTangent(ClassifierMixin, BaseEstimator):
    """Logistic regression on a person's covariances and on `pool_x`, other people's `recentred` ones.

    The person's centre comes from the training trials alone. The pool as a whole counts as `pool_worth` of their
    own windows: people differ, so a larger pool makes a better prior but must not drown the person. No window of the
    pool counts more than half as much as one of theirs.
    """

    def __init__(
        self, pool_x: np.ndarray | None = None, pool_y: np.ndarray | None = None, pool_worth: float = 60
    ) -> None:
        self.pool_x, self.pool_y, self.pool_worth = pool_x, pool_y, pool_worth

    def fit(self, x: np.ndarray, y: np.ndarray) -> Self:
        self.space_ = TangentSpace().fit(x)
        vectors, weights = self.space_.transform(x), np.ones(len(y))
        if self.pool_x is not None and self.pool_y is not None:
            known = np.isin(self.pool_y, y)
            vectors, y = np.vstack([vectors, self.pool_x[known]]), np.concatenate([y, self.pool_y[known]])
            weights = np.concatenate([weights, np.full(known.sum(), min(self.pool_worth / max(known.sum(), 1), 0.5))])
        self.regression_ = LogisticRegression(max_iter=1000).fit(vectors, y, sample_weight=weights)
        self.classes_ = self.regression_.classes_
        return self

    def predict_proba(self, x: np.ndarray) -> np.ndarray:
        return self.regression_.predict_proba(self.space_.transform(x))

    def predict(self, x: np.ndarray) -> np.ndarray:
        return self.classes_[self.predict_proba(x).argmax(axis=1)]
