"""Telling the bad channels."""

from collections.abc import Mapping

import numpy as np

FLAT_RATIO = 0.01  # of the median channel's amplitude
MAX_STUCK_SHARE = 0.2  # of the time without any change, or missing
STUCK_S = 0.25
MAX_CLIPPED_SHARE = 0.02  # of the samples at the channel's two extreme values


def raw_fault(signal: np.ndarray, rate_hz: float, max_flat_share: float = MAX_STUCK_SHARE) -> str | None:
    """What is wrong with an unfiltered channel, if anything."""
    finite = np.isfinite(signal)
    if finite.mean() < 1 - MAX_STUCK_SHARE:
        return f"missing (NaN) for {1 - finite.mean():.0%} of the time"
    values = signal[finite]
    low, high = values.min(), values.max()
    if low == high:
        return "flat"
    clipped = np.mean((values == low) | (values == high))
    if clipped > MAX_CLIPPED_SHARE:
        return f"saturated for {clipped:.0%} of the time"
    width = min(max(round(STUCK_S * rate_hz), 2), len(values))
    stuck = np.mean(np.ptp(values[: len(values) // width * width].reshape(-1, width), axis=1) == 0)
    return f"flat for {stuck:.0%} of the time" if stuck > max_flat_share else None


def amplitudes_uv(trials: np.ndarray) -> np.ndarray:
    """Each channel's standard deviation in its typical trial (trials x channels x samples)."""
    return np.median(trials.std(axis=-1), axis=0)


def amplitude_faults(amplitudes: Mapping[str, float], noisy_ratio: float) -> dict[str, str]:
    """The channels whose in-band amplitude is far from the others'."""
    typical = float(np.median(list(amplitudes.values())))
    return {
        name: (
            f"{'noisy' if value > typical else 'flat'}: {value:.3g} µV in the band, against {typical:.3g} µV in the"
            " median channel"
        )
        for name, value in amplitudes.items()
        if not FLAT_RATIO * typical <= value <= noisy_ratio * typical
    }
