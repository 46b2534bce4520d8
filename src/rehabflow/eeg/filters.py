"""Zero-phase filtering of continuous EEG."""

from functools import cache

import numpy as np
from mne.filter import create_filter
from scipy import fft, signal

NOTCH_WIDTH_SHARE = 1 / 200  # MNE's default width and transition band for a notch
NOTCH_TRANSITION_HZ = 1.0


@cache
def fir_kernel(rate_hz: float, band_hz: tuple[float, float], line_hz: float, order: int | None) -> np.ndarray:
    """The band-pass and the notches at the mains and its harmonic, as one symmetric kernel.

    By default these are the filters of MNE's `filter` and `notch_filter`. With an `order`, the band-pass is a
    Hamming-window design run forwards and backwards, as MATLAB's `fir1` and `filtfilt` give.
    """
    if order is None:
        kernel = create_filter(None, rate_hz, *band_hz, verbose="error")
    else:
        taps = signal.firwin(order + 1, band_hz, pass_zero=False, fs=rate_hz)
        kernel = np.convolve(taps, taps[::-1])
    half_hz = {hz: hz * NOTCH_WIDTH_SHARE / 2 + NOTCH_TRANSITION_HZ / 2 for hz in (line_hz, 2 * line_hz)}
    edges = np.array([(hz + half, hz - half) for hz, half in half_hz.items() if hz + half < rate_hz / 2])
    if len(edges):
        transition = {f"{side}_trans_bandwidth": NOTCH_TRANSITION_HZ / 2 for side in "lh"}
        kernel = np.convolve(kernel, create_filter(None, rate_hz, *edges.T, **transition, verbose="error"))
    return kernel


def apply_fir(data: np.ndarray, kernel: np.ndarray) -> np.ndarray:
    """Filter channels x samples without delay. The ends are continued by point reflection, as in MNE."""
    half = len(kernel) // 2
    centred = data - data.mean(axis=1, keepdims=True)  # amplifier offsets of 60 mV would leak through the stop band
    padded = np.pad(centred, ((0, 0), (half, half)), mode="reflect", reflect_type="odd")
    size = fft.next_fast_len(padded.shape[1], real=True)
    return fft.irfft(fft.rfft(padded, size) * fft.rfft(kernel, size), size)[:, 2 * half : padded.shape[1]]


def bridge_gaps(data: np.ndarray) -> np.ndarray:
    """Straight lines across NaN, so that a filter does not spread it. Trials that touch a gap are dropped."""
    samples = np.arange(data.shape[1])
    return np.array(
        [row if (ok := np.isfinite(row)).all() else np.interp(samples, samples[ok], row[ok]) for row in data]
    )
