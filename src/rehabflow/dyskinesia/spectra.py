"""Spectra and band power of one period."""

from typing import NamedTuple

import numpy as np
from mne.time_frequency import psd_array_multitaper
from scipy.integrate import simpson
from scipy.signal import spectrogram

from rehabflow.core.errors import Skipped
from rehabflow.dyskinesia import messages
from rehabflow.dyskinesia.settings import Lfp

TAPER_BANDWIDTH = 8  # times the window's resolution, which gives seven tapers
MIN_SOUND_SHARE = 0.5


class Spectrum(NamedTuple):
    """Welch below lfp.multitaper_from_hz, and adaptive multitaper from there, on the same bins."""

    hertz: np.ndarray
    welch: np.ndarray
    joined: np.ndarray


def period_spectrum(
    signal_uv: np.ndarray, rate_hz: float, settings: Lfp, spoiled: np.ndarray | None = None
) -> Spectrum:
    """Without the windows that hold a `spoiled` sample."""
    length = round(settings.window_s * rate_hz)
    step = length - round(settings.overlap * length)
    spoiled = np.zeros(len(signal_uv), bool) if spoiled is None else spoiled
    windows = np.lib.stride_tricks.sliding_window_view(spoiled, length)
    is_sound, is_sound_segment = ~windows[::step].any(axis=1), ~windows[::length].any(axis=1)
    if is_sound.mean() < MIN_SOUND_SHARE or not is_sound_segment.any():
        raise Skipped(messages.MOSTLY_SPOILED())
    exact_hz, _, densities = spectrogram(signal_uv, rate_hz, "hann", length, length - step)
    density = densities[:, is_sound].mean(axis=1)
    # A window of whole samples shifts the bins by up to a quarter of one, which would push a band's edge out of it.
    hertz = np.arange(len(exact_hz)) / settings.window_s
    top_hz = max(high for _, high in settings.bands.values())
    hertz, density = hertz[hertz <= top_hz + 1e-6], density[hertz <= top_hz + 1e-6]
    joined, high = density.copy(), hertz >= settings.multitaper_from_hz - 1e-6
    if high.sum() > 1:
        segments = signal_uv[: len(signal_uv) // length * length].reshape(-1, length)[is_sound_segment]
        limits = exact_hz[np.flatnonzero(high)[[0, -1]]] + [-1e-6, 1e-6]
        options = {
            "bandwidth": TAPER_BANDWIDTH * rate_hz / length,
            "adaptive": True,
            "normalization": "full",
            "verbose": "error",
        }
        joined[high] = psd_array_multitaper(segments, rate_hz, *limits, **options)[0].mean(axis=0)
    return Spectrum(hertz, density, joined)


def band_power(spectrum: Spectrum, band_hz: tuple[float, float], rate_hz: float, settings: Lfp) -> float:
    """Simpson's integral; NaN, never 0, for a band that passes Nyquist."""
    if band_hz[1] > rate_hz / 2:
        return np.nan
    inside = (spectrum.hertz >= band_hz[0] - 1e-6) & (spectrum.hertz <= band_hz[1] + 1e-6)
    density = spectrum.joined if band_hz[0] >= settings.multitaper_from_hz else spectrum.welch
    return float(simpson(density[inside], x=spectrum.hertz[inside]))
