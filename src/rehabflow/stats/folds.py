"""Who is held out."""

import numpy as np

from rehabflow.core.randomness import generator
from rehabflow.study.settings import Validation

Fold = tuple[np.ndarray, np.ndarray]


def k_folds(n: int, count: int, seed: int) -> list[Fold]:
    """Training and test indices; each row is tested once."""
    membership = generator(seed, "folds").permutation(n) % count if count < n else np.arange(n)
    return [(np.flatnonzero(membership != fold), np.flatnonzero(membership == fold)) for fold in range(min(count, n))]


def validation_folds(n: int, settings: Validation, seed: int) -> list[Fold]:
    return k_folds(n, n if n <= settings.leave_one_out_up_to else settings.folds, seed)


def random_splits(n: int, count: int, test_share: float, seed: int) -> list[Fold]:
    rng = generator(seed, "splits")
    held = min(max(round(test_share * n), 1), n - 3)
    orders = [rng.permutation(n) for _ in range(count)]
    return [(np.sort(order[held:]), np.sort(order[:held])) for order in orders]


def q_squared(real: np.ndarray, predicted: np.ndarray, training_mean: np.ndarray) -> float:
    """1 - held-out squared error / that of the training mean."""
    reference = np.sum((real - training_mean) ** 2)
    return float(1 - np.sum((real - predicted) ** 2) / reference) if reference > 0 else np.nan
