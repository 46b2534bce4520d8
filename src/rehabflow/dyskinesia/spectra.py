"""Spectra and band power of one period."""

from typing import NamedTuple

import numpy as np
from mne.time_frequency import psd_array_multitaper
from scipy.integrate import simpson
from scipy.signal import welch

from rehabflow.dyskinesia.settings import Lfp

TAPER_BANDWIDTH = 8  # times the window's resolution, which gives seven tapers


class Spectrum(NamedTuple):
    """Welch below lfp.multitaper_from_hz, and adaptive multitaper from there, on the same bins."""

    hertz: np.ndarray
    welch: np.ndarray
    joined: np.ndarray


def period_spectrum(signal_uv: np.ndarray, rate_hz: float, settings: Lfp) -> Spectrum:
    length = round(settings.window_s * rate_hz)
    exact_hz, density = welch(signal_uv, rate_hz, "hann", length, round(settings.overlap * length))
    # A window of whole samples shifts the bins by up to a quarter of one, which would push a band's edge out of it.
    hertz = np.arange(len(exact_hz)) / settings.window_s
    top_hz = max(high for _, high in settings.bands.values())
    hertz, density = hertz[hertz <= top_hz + 1e-6], density[hertz <= top_hz + 1e-6]
    joined, high = density.copy(), hertz >= settings.multitaper_from_hz - 1e-6
    if high.sum() > 1:
        segments = signal_uv[: len(signal_uv) // length * length].reshape(-1, length)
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
