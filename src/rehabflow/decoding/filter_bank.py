"""Filter-bank CSP (Ang et al., 2008), and the choice of its features by particle swarm (Kennedy and Eberhart, 1997)."""

from itertools import pairwise
from typing import Any, Self

import numpy as np
from pyriemann.spatialfilters import CSP
from scipy.linalg import helmert
from scipy.signal import butter, sosfiltfilt
from scipy.stats import entropy
from sklearn.base import BaseEstimator, ClassifierMixin, TransformerMixin, clone
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.model_selection import StratifiedKFold
from sklearn.preprocessing import FunctionTransformer

INERTIA, PULL, MAX_SPEED = 0.9, 2.0, 4.0
INNER_SHRINKAGE = 0.1
SIZE_PENALTY = 0.02  # for using every feature; it breaks ties in favour of fewer


def shrunk_lda() -> LinearDiscriminantAnalysis:
    return LinearDiscriminantAnalysis(solver="lsqr", shrinkage="auto")


def oas_covariances(x: np.ndarray) -> np.ndarray:
    """scikit-learn's `oas` (Chen et al., 2010) of all trials at once; one call a trial took a quarter of the job.

    Shrinkage also makes an average-referenced covariance invertible.
    """
    channels, samples = x.shape[-2:]
    centred = x - x.mean(axis=-1, keepdims=True)
    sample = centred @ centred.swapaxes(-1, -2) / samples
    mean_variance = np.trace(sample, axis1=-2, axis2=-1) / channels
    mean_square = np.mean(sample**2, axis=(-2, -1))
    numerator = mean_square + mean_variance**2
    denominator = (samples + 1) * (mean_square - mean_variance**2 / channels)
    shrinkage = (numerator / np.maximum(denominator, numerator))[:, None, None]
    return (1 - shrinkage) * sample + shrinkage * mean_variance[:, None, None] * np.eye(channels)


def reference_basis(count: int, average: bool) -> np.ndarray:
    """Rows that span the signal. An average reference leaves one direction empty, and CSP could pick that."""
    return helmert(count) if average else np.eye(count)


def referenced_covariances(x: np.ndarray, average: bool) -> np.ndarray:
    return oas_covariances(reference_basis(x.shape[-2], average) @ x if average else x)


def shrunk_covariances(average: bool = False) -> FunctionTransformer:
    return FunctionTransformer(referenced_covariances, kw_args={"average": average})


def mutual_information(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """Of each feature with the class, in bits, by Parzen windows of Silverman's width, as in Ang et al."""
    members = y[:, None] == np.unique(y)
    widths = np.maximum(x.std(axis=0), 1e-30) * (4 / 3 / len(x)) ** 0.2
    information = []
    for values in (x / widths).T:
        near = np.exp(-0.5 * (values[:, None] - values) ** 2) @ members
        information.append(entropy(members.sum(axis=0), base=2) - entropy(near, base=2, axis=1).mean())
    return np.array(information)


class BandCovariances(TransformerMixin, BaseEstimator):
    """Trials x channels x samples, to trials x bands x channels x channels. It learns nothing."""

    def __init__(
        self, rate_hz: float, band_hz: tuple[float, float] = (8, 32), width_hz: float = 4, average: bool = False
    ) -> None:
        self.rate_hz, self.band_hz, self.width_hz, self.average = rate_hz, band_hz, width_hz, average

    def fit(self, x: np.ndarray, y: Any = None) -> Self:
        return self

    def __sklearn_is_fitted__(self) -> bool:
        return True

    def transform(self, x: np.ndarray) -> np.ndarray:
        count = max(round((self.band_hz[1] - self.band_hz[0]) / self.width_hz), 1)
        bands = pairwise(np.linspace(*self.band_hz, count + 1))
        filters = [butter(4, band, "bandpass", fs=self.rate_hz, output="sos") for band in bands]
        return np.stack([referenced_covariances(sosfiltfilt(sos, x), self.average) for sos in filters], axis=1)


class BankCSP(TransformerMixin, BaseEstimator):
    """The log variances of a CSP in each band."""

    def __init__(self, filters: int = 4) -> None:
        self.filters = filters

    def fit(self, x: np.ndarray, y: np.ndarray) -> Self:
        self.csps_ = [CSP(self.filters).fit(band, y) for band in x.swapaxes(0, 1)]
        return self

    def transform(self, x: np.ndarray) -> np.ndarray:
        return np.hstack([csp.transform(band) for csp, band in zip(self.csps_, x.swapaxes(0, 1), strict=True)])


class InnerFold:
    """LDA on any subset of the features, from class means and a covariance that are computed once."""

    def __init__(self, train_x: np.ndarray, train_y: np.ndarray, test_x: np.ndarray, test_y: np.ndarray) -> None:
        self.lda = LinearDiscriminantAnalysis("lsqr", INNER_SHRINKAGE).fit(train_x, train_y)
        self.covariance, self.test_x, self.test_y = self.lda.covariance_, test_x, test_y

    def error(self, mask: np.ndarray) -> float:
        means = self.lda.means_[:, mask]
        weights = np.linalg.solve(self.covariance[np.ix_(mask, mask)], means.T)
        scores = self.test_x[:, mask] @ weights - np.diag(means @ weights) / 2 + np.log(self.lda.priors_)
        return float(np.mean(self.lda.classes_[scores.argmax(axis=1)] != self.test_y))


class SwarmLDA(ClassifierMixin, BaseEstimator):
    """LDA on the features that a binary particle swarm finds best in an inner cross-validation.

    `features` is refitted in each inner fold. The folds are contiguous, so neighbouring trials stay together.
    """

    def __init__(
        self, features: Any, particles: int = 20, iterations: int = 20, folds: int = 3, random_state: int = 0
    ) -> None:
        self.features, self.particles, self.iterations = features, particles, iterations
        self.folds, self.random_state = folds, random_state

    def fit(self, x: np.ndarray, y: np.ndarray) -> Self:
        self.classes_, counts = np.unique(y, return_counts=True)
        inner = []
        for train, test in StratifiedKFold(min(self.folds, counts.min())).split(x, y):
            features = clone(self.features).fit(x[train], y[train])
            inner.append(InnerFold(features.transform(x[train]), y[train], features.transform(x[test]), y[test]))

        def cost(mask: np.ndarray) -> float:
            return float(np.mean([fold.error(mask) for fold in inner]) + SIZE_PENALTY * mask.mean())

        self.mask_ = self._search(cost, len(inner[0].covariance))
        self.features_ = clone(self.features).fit(x, y)
        self.lda_ = shrunk_lda().fit(self.features_.transform(x)[:, self.mask_], y)
        return self

    def _search(self, cost: Any, size: int) -> np.ndarray:
        rng = np.random.default_rng(self.random_state)
        speed = np.zeros((self.particles, size))
        best, best_cost = np.zeros(speed.shape, bool), np.full(self.particles, np.inf)
        for _ in range(self.iterations):
            masks = rng.random(speed.shape) < 1 / (1 + np.exp(-speed))
            masks[~masks.any(axis=1), rng.integers(size)] = True
            costs = np.array([cost(mask) for mask in masks])
            better = costs < best_cost
            best[better], best_cost[better] = masks[better], costs[better]
            personal = rng.random(speed.shape) * (best.astype(int) - masks)
            shared = rng.random(speed.shape) * (best[best_cost.argmin()].astype(int) - masks)
            speed = np.clip(INERTIA * speed + PULL * (personal + shared), -MAX_SPEED, MAX_SPEED)
        return best[best_cost.argmin()]

    def predict_proba(self, x: np.ndarray) -> np.ndarray:
        return self.lda_.predict_proba(self.features_.transform(x)[:, self.mask_])

    def predict(self, x: np.ndarray) -> np.ndarray:
        return self.classes_[self.predict_proba(x).argmax(axis=1)]
