"""Spectra of trials, and Laplacians."""

from collections.abc import Mapping, Sequence

import numpy as np
from scipy.signal import welch

from rehabflow.core.errors import Skipped
from rehabflow.eeg import messages


def trial_spectra(data: np.ndarray, rate_hz: float, top_hz: float) -> tuple[np.ndarray, np.ndarray]:
    """Welch with 1 s Hann windows that overlap by half. Windows of any length give the same bins, 1 Hz apart."""
    length = round(rate_hz)
    hertz, density = welch(data, rate_hz, nperseg=min(length, data.shape[-1]), nfft=length)
    hertz = np.round(hertz)
    return hertz[hertz <= top_hz], density[..., hertz <= top_hz]


def laplacian_weights(centres: Mapping[str, Sequence[str]], channels: Sequence[str]) -> np.ndarray:
    """Centres x channels: each centre minus the mean of its neighbours, or of at least half and two of them."""
    require(list(centres), channels)
    weights = np.zeros((len(centres), len(channels)))
    for row, (centre, around) in zip(weights, centres.items(), strict=True):
        left = [name for name in around if name in channels]
        if len({*left} - {centre}) < max(len(around) / 2, 2):
            require(around, channels)
        row[[channels.index(name) for name in left]] = -1 / len(left)
        row[channels.index(centre)] += 1
    return weights


def require(needed: Sequence[str], channels: Sequence[str]) -> None:
    if absent := [name for name in dict.fromkeys(needed) if name not in channels]:
        raise Skipped(messages.NEEDS_CHANNELS(names=absent))
