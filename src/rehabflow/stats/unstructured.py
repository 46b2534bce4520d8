"""Repeated measures with an unstructured covariance, by REML, with Satterthwaite's degrees of freedom.

Each visit has its own coefficients for the same regressors, and anyone may lack any visit. statsmodels' MixedLM has
neither this covariance nor those degrees of freedom.
"""

from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np

from rehabflow.core.errors import Skipped
from rehabflow.stats import messages

MAX_STEPS = 100
SINGULAR = 1e-7  # the smallest eigenvalue of the visits' correlations


class Fit(NamedTuple):
    """Coefficients run through the regressors of the first visit, then of the second, and so on."""

    coefficients: np.ndarray
    covariance: np.ndarray  # of the coefficients
    slopes: np.ndarray  # of the coefficients' information, along each element of the visits' covariance
    information: np.ndarray  # about those elements
    score: np.ndarray
    likelihood: float

    def contrast(self, weights: np.ndarray) -> tuple[float, float, float]:
        """The estimate of a weighted sum (visits x regressors), its standard error and degrees of freedom."""
        weights = weights.ravel()
        spread = self.covariance @ weights
        variance, gradient = weights @ spread, self.slopes @ spread @ spread
        df = 2 * variance**2 / (gradient @ np.linalg.solve(self.information, gradient))
        return float(weights @ self.coefficients), float(np.sqrt(variance)), float(df)


def fit_unstructured(y: np.ndarray, x: np.ndarray) -> Fit:
    """`y` is people x visits with NaN, and `x` people x regressors. Fisher scoring, with steps halved as needed."""
    count = y.shape[1]
    elements = np.zeros((count * (count + 1) // 2, count, count))
    for element, (i, j) in zip(elements, combinations_with_replacement(range(count), 2), strict=True):
        element[i, j] = element[j, i] = 1
    sigma = np.diag(np.maximum(np.nanvar(y, axis=0), 1e-12))
    fit = _at(sigma, y, x, elements)
    for _ in range(MAX_STEPS):
        try:
            step = np.linalg.solve(fit.information, fit.score)
        except np.linalg.LinAlgError:
            break
        if abs(step @ fit.score) < 1e-9:
            return fit
        for size in 0.5 ** np.arange(20):
            tried = sigma + size * np.tensordot(step, elements, 1)
            if _is_usable(tried) and (better := _at(tried, y, x, elements)).likelihood > fit.likelihood - 1e-9:
                sigma, fit = tried, better
                break
        else:
            break
    raise Skipped(messages.NO_COVARIANCE())


def _is_usable(sigma: np.ndarray) -> bool:
    variances = np.diag(sigma)
    return bool(
        variances.min() > 1e-12 and np.linalg.eigvalsh(sigma / np.sqrt(np.outer(variances, variances)))[0] > SINGULAR
    )


def _at(sigma: np.ndarray, y: np.ndarray, x: np.ndarray, elements: np.ndarray) -> Fit:
    """People who have the same visits share one precision matrix, which is 0 at the visits that they lack."""
    patterns, pattern_of = np.unique(np.isfinite(y), axis=0, return_inverse=True)
    precisions, log_determinant = np.zeros((len(patterns), *sigma.shape)), 0.0
    counts, (visits, width) = np.bincount(pattern_of), (y.shape[1], x.shape[1])
    for precision, seen, people in zip(precisions, patterns, counts, strict=True):
        precision[np.ix_(seen, seen)] = np.linalg.inv(sigma[np.ix_(seen, seen)])
        log_determinant += people * np.linalg.slogdet(sigma[np.ix_(seen, seen)])[1]
    grams = np.array([x[pattern_of == index].T @ x[pattern_of == index] for index in range(len(patterns))])
    filled = np.nan_to_num(y)
    normal = np.einsum("gab,gpq->apbq", precisions, grams).reshape(visits * width, -1)
    absent = np.diag(normal) == 0  # an arm in which nobody has this visit
    covariance = np.linalg.inv(normal + np.diag(absent)) * np.outer(~absent, ~absent)
    coefficients = covariance @ np.einsum("iab,ib,ip->ap", precisions[pattern_of], filled, x).ravel()
    residuals = filled - x @ coefficients.reshape(visits, width).T
    weighted = np.einsum("iab,ib->ia", precisions[pattern_of], residuals)
    likelihood = -(log_determinant + np.linalg.slogdet(normal + np.diag(absent))[1] + np.sum(weighted * residuals)) / 2

    once = precisions[:, None] @ elements  # patterns x elements x visits x visits
    around = once @ precisions[:, None]
    slopes = np.einsum("gkab,gpq->kapbq", around, grams).reshape(len(elements), visits * width, -1)
    leverage = np.einsum("apbq,gpq->gab", covariance.reshape(visits, width, visits, width), grams)
    scaled = covariance @ slopes
    traces = np.einsum("g,gkaa->k", counts, once) - np.einsum("kaa->k", scaled)
    information = (
        np.einsum("g,gkab,glba->kl", counts, once, once)
        - 2 * np.einsum("gkab,glba->kl", once, around @ leverage[:, None])
        + np.einsum("kab,lba->kl", scaled, scaled)
    )
    score = np.einsum("ab,kab->k", weighted.T @ weighted, elements) - traces
    return Fit(coefficients, covariance, slopes, information / 2, score / 2, float(likelihood))
