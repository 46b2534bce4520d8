"""Bursts of band power, and how surprising the first one's time is."""

from collections.abc import Mapping

import numpy as np
from scipy.signal import hilbert, spectrogram

from rehabflow.io.recording import stretches

WINDOW_S = 0.5


def band_powers(
    signal_uv: np.ndarray, rate_hz: float, bands: Mapping[str, tuple[float, float]], spoiled: np.ndarray
) -> tuple[float, dict[str, np.ndarray]]:
    """The windows' length, and each band's power in them. Bands past Nyquist are left out.

    A window with a `spoiled` sample takes the median power, and so makes no event.
    """
    length = round(WINDOW_S * rate_hz)
    hertz, _, power = spectrogram(signal_uv, rate_hz, "hann", length, 0)
    is_spoiled = spoiled[: power.shape[1] * length].reshape(-1, length).any(axis=1)
    power[:, is_spoiled] = np.median(power, axis=1, keepdims=True)
    inside = {name: (hertz >= low) & (hertz <= high) for name, (low, high) in bands.items() if high <= rate_hz / 2}
    return length / rate_hz, {name: power[bins].mean(axis=0) for name, bins in inside.items() if bins.any()}


def envelope(power: np.ndarray) -> np.ndarray:
    """Hilbert's, as published. It rises seconds before a step in the power, and so gives a false lead."""
    # Reflected at both ends, or the transform would wrap the end of the recording round to its start.
    return np.abs(hilbert(np.pad(power, len(power), mode="symmetric")))[len(power) : -len(power)]


def find_events(series: np.ndarray, step_s: float, percentile: float, min_s: float) -> np.ndarray:
    """Start and stop, in seconds, of each stretch above the percentile that lasts long enough."""
    spans_s = step_s * np.array(stretches(series > np.percentile(series, percentile))).reshape(-1, 2)
    return spans_s[spans_s[:, 1] - spans_s[:, 0] >= min_s - step_s / 4]


def first_after(starts_s: np.ndarray, after_s: float) -> np.ndarray:
    """Along the last axis; infinite where there is none."""
    return np.where(starts_s >= after_s, starts_s, np.inf).min(axis=-1, initial=np.inf)


def shifted_shares(starts_s: np.ndarray, after_s: float, onset_s: float, duration_s: float) -> dict[str, float]:
    """Over all circular shifts by whole seconds: how often the first event is as early, or as near the onset."""
    real = first_after(starts_s, after_s)
    shifted = first_after((starts_s + np.arange(int(duration_s))[:, None]) % duration_s, after_s)
    as_near = np.mean(np.abs(shifted - onset_s) <= abs(real - onset_s)) if np.isfinite(onset_s) else np.nan
    return {"share_as_early": float(np.mean(shifted <= real)), "share_as_near": float(as_near)}
