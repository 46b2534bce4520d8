"""How well a classifier can score by guessing."""

from scipy.stats import binom


def chance_limit(count: int, commonest_share: float, alpha: float = 0.05) -> float:
    """The accuracy that guessing exceeds with a probability of at most `alpha`."""
    return float(binom.ppf(1 - alpha, count, commonest_share) / count)
