"""How many patients a study needs."""

import math

from scipy import stats

SHRINKAGE, OPTIMISM, FOR_RESIDUAL_SD = 0.9, 0.05, 234
MEAN_MARGIN = 0.1  # of the mean


def for_correlation(r: float, alpha: float, power: float) -> int:
    """Two-sided, by Fisher's z."""
    return math.ceil(((stats.norm.isf(alpha / 2) + stats.norm.ppf(power)) / math.atanh(abs(r))) ** 2 + 3)


def correlation_power(r: float, n: int, alpha: float) -> float:
    """Two-sided, by Fisher's z."""
    return float(stats.norm.cdf(math.atanh(abs(r)) * math.sqrt(n - 3) - stats.norm.isf(alpha / 2)))


def for_each_arm(d: float, alpha: float, power: float, rho: float | None = None) -> int:
    """For a two-sided t-test; with the correlation `rho` of baseline and outcome, for ANCOVA (Borm et al., 2007)."""
    n = max(math.floor(2 * ((stats.norm.isf(alpha / 2) + stats.norm.ppf(power)) / d) ** 2), 2)
    while stats.nct.sf(stats.t.isf(alpha / 2, 2 * n - 2), 2 * n - 2, abs(d) * math.sqrt(n / 2)) < power:
        n += 1
    return n if rho is None else max(math.ceil(n * (1 - rho**2) + 1 - 1e-9), 3)


def for_crossover(d: float, alpha: float, power: float, rho: float, effect_lasts: bool) -> int:
    """In both sequences together, where any two visits correlate by `rho`.

    Each patient gives one contrast, which differs by 2d between the sequences. For an effect that lasts it is the first
    gain minus the second, with weights -1, 2, -1 on the visits; for one that washes out, the periods' scores, 1 and -1.
    """
    squared_weights = 6 if effect_lasts else 2
    return 2 * for_each_arm(2 * d / math.sqrt(squared_weights * (1 - rho)), alpha, power)


def for_precise_mean(parameters: int, r2: float, mean: float, sd: float) -> int:
    """The fourth criterion of Riley et al. (2019): the 95% interval of the model's mean is within a tenth of it."""
    residual_sd, margin = sd * math.sqrt(1 - r2), MEAN_MARGIN * abs(mean)
    n = max(math.floor((stats.norm.isf(0.025) * residual_sd / margin) ** 2), parameters + 2)
    while stats.t.isf(0.025, n - parameters - 1) * residual_sd / math.sqrt(n) > margin:
        n += 1
    return n


def for_prediction(parameters: int, r2: float) -> int:
    """Riley et al. (2019), for a continuous outcome: little shrinkage, little optimism, and a precise residual SD."""

    def shrinkage(n: int) -> float:
        apparent = (r2 * (n - parameters - 1) + parameters) / (n - 1)
        return 1 + (parameters - 2) / (n * math.log(1 - apparent))

    n = max(math.ceil(1 + parameters * (1 - r2) / OPTIMISM), FOR_RESIDUAL_SD + parameters)
    while shrinkage(n) < SHRINKAGE:
        n += 1
    return n


def averaged_r(r: float, reliability: float, sessions: int) -> float:
    """What a correlation with one session's value becomes with the mean of several (Spearman–Brown)."""
    reliability = min(max(reliability, r**2), 1)  # no measure correlates beyond the root of its reliability
    return min(abs(r) * math.sqrt(sessions / (1 + (sessions - 1) * reliability)), 0.95)
