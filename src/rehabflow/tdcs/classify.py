"""Imagery against rest from three Fisher-chosen frequencies, over many splits at once."""

from collections.abc import Sequence

import numpy as np

SHUFFLED_SPLITS, BATCH, ENOUGH_AS_LARGE = 10, 50, 60


def _class_moments(values: np.ndarray, members: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    counts = members.sum(axis=1, keepdims=True)
    mean = members @ values / np.maximum(counts, 1)
    return mean, (members @ values**2 - counts * mean**2) / np.maximum(counts - 1, 1)


def fisher_bins(power: np.ndarray, imagery: np.ndarray, used: np.ndarray) -> np.ndarray:
    """Splits x channels: the bin of the largest (mean_MI - mean_rest)² / (var_MI + var_rest) in the `used` epochs."""
    flat = power.reshape(len(power), -1)
    (mean_a, var_a), (mean_b, var_b) = (
        _class_moments(flat, 1.0 * (used & in_class)) for in_class in (imagery, ~imagery)
    )
    criterion = (mean_a - mean_b) ** 2 / np.maximum(var_a + var_b, 1e-30)
    return criterion.reshape(len(used), *power.shape[1:]).argmax(axis=-1)


def split_accuracy(
    power: np.ndarray, imagery: np.ndarray, train: np.ndarray, test: np.ndarray, nested: bool
) -> np.ndarray:
    """Percent correct of LDA (pooled covariance, equal priors) in each split. `power` is epochs x channels x bins.

    As published, the frequencies are chosen on the test epochs too, which scores about 63% on noise. `nested`
    chooses them on the training epochs alone.
    """
    bins = fisher_bins(power, imagery, train if nested else train | test)
    x = power[:, np.arange(power.shape[1]), bins].swapaxes(0, 1)  # splits x epochs x channels
    means = [
        np.einsum("se,sec->sc", members / np.maximum(members.sum(axis=1, keepdims=True), 1), x)
        for members in (train & imagery, train & ~imagery)
    ]
    centred = (x - np.where(imagery[:, None], means[0][:, None], means[1][:, None])) * train[..., None]
    weights = np.linalg.pinv(centred.swapaxes(1, 2) @ centred, hermitian=True) @ (means[0] - means[1])[..., None]
    says_imagery = ((x - (means[0] + means[1])[:, None] / 2) @ weights)[..., 0] > 0
    return 100 * ((says_imagery == imagery) & test).sum(axis=1) / test.sum(axis=1)


def random_masks(members: np.ndarray, test_share: float, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    """Split each row's member epochs at random, without stratifying."""
    ranks = np.where(members, rng.random(members.shape), 2).argsort(axis=1).argsort(axis=1)
    test = ranks < np.maximum(np.round(test_share * members.sum(axis=1, keepdims=True)), 1)
    return members & ~test, test


def as_epochs(trials: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Trials x (imagery, rest) x channels x bins, as epochs and their labels."""
    return trials.reshape(-1, *trials.shape[2:]), np.tile([True, False], len(trials))


def session_accuracy(
    trials: np.ndarray, splits: int, test_share: float, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Nested, and as published, on the same splits."""
    power, imagery = as_epochs(trials)
    masks = random_masks(np.ones((splits, len(power)), bool), test_share, rng)
    return split_accuracy(power, imagery, *masks, nested=True), split_accuracy(power, imagery, *masks, nested=False)


def permutation_p(
    doses: Sequence[np.ndarray],
    shams: Sequence[np.ndarray],
    gain: float,
    permutations: int,
    test_share: float,
    rng: np.random.Generator,
) -> float:
    """Two-sided p of the `gain` in nested accuracy, when whole trials are shuffled among the sessions.

    Each session is first scaled to its own mean rest power, so that electrode contact on the day is not a difference.
    Shuffling stops once so many gains were as large that p is known to about a tenth (Besag and Clifford, 1991).
    """
    sessions = [*doses, *shams]
    power, imagery = as_epochs(np.concatenate([trials / trials[:, 1].mean(axis=0) for trials in sessions]))
    real = np.repeat(np.arange(len(sessions)), [len(trials) for trials in sessions])
    weights = np.repeat([1 / len(doses), -1 / len(shams)], [len(doses), len(shams)])
    done = as_large = 0
    while done < permutations and as_large < ENOUGH_AS_LARGE:
        count = min(BATCH, permutations - done)
        shuffled = np.repeat(rng.permuted(np.tile(real, (count, 1)), axis=1), 2, axis=1)
        members = (shuffled[:, None] == np.arange(len(sessions))[:, None]).reshape(-1, len(power))
        masks = random_masks(np.repeat(members, SHUFFLED_SPLITS, axis=0), test_share, rng)
        accuracy = split_accuracy(power, imagery, *masks, nested=True).reshape(count, len(sessions), -1).mean(axis=-1)
        done, as_large = done + count, as_large + int(np.sum(np.abs(accuracy @ weights) >= abs(gain) - 1e-9))
    return (1 + as_large) / (1 + done)
