"""How well a classifier can score by guessing."""

import math

from scipy.stats import binom


def chance_limit(count: int, commonest_share: float, alpha: float = 0.05, is_crossed: bool = False) -> float:
    """The accuracy that guessing exceeds with a probability of at most `alpha`.

    In cross-validation (`is_crossed`), a chance likeness of two folds helps each to predict the other. That doubles
    the variance of a linear classifier's scores, and adds 2 / pi of the binomial variance to that of its accuracy.
    """
    margin = binom.ppf(1 - alpha, count, commonest_share) / count - commonest_share
    return float(min(commonest_share + margin * math.sqrt(1 + 2 / math.pi * is_crossed), (count - 1) / count))
