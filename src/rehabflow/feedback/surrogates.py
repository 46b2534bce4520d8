"""Coherence of single segments, and its test against phase-randomised surrogates."""

from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy.signal.windows import hann

WINDOW_S = 0.5  # one window alone would always give a coherence of 1


class Coherences(NamedTuple):
    """Both are segments x pairs x frequencies."""

    values: np.ndarray
    passed: np.ndarray  # whether it beats its surrogates


def _analysis_matrix(length: int, rate_hz: float, hertz: np.ndarray) -> np.ndarray:
    """Samples x frequencies x windows: the Fourier coefficient of each half-overlapping Hann window."""
    width = round(WINDOW_S * rate_hz)
    wave = hann(width, sym=False)[:, None] * np.exp(-2j * np.pi * np.outer(np.arange(width), hertz) / rate_hz)
    starts = range(0, length - width + 1, width - width // 2)
    return np.stack(
        [np.pad(wave - wave.mean(axis=0), ((start, length - width - start), (0, 0))) for start in starts], axis=-1
    )


def _pairwise(coefficients: np.ndarray) -> np.ndarray:
    """Channels x ... x windows, to the magnitude-squared coherence of pairs x ..."""
    unit = coefficients / np.maximum(np.linalg.norm(coefficients, axis=-1, keepdims=True), 1e-30)
    return (
        np.abs([np.einsum("...w,...w->...", unit[i], unit[j].conj()) for i, j in combinations(range(len(unit)), 2)])
        ** 2
    )


def segment_coherence(
    segments: np.ndarray, rate_hz: float, hertz: np.ndarray, surrogates: int, alpha: float, rng: np.random.Generator
) -> Coherences:
    """A coherence passes when it exceeds all but `alpha` of its surrogates.

    A surrogate keeps a channel's Fourier amplitudes and takes new phases. The windows' coefficients are linear in
    those, so no surrogate has to be turned back into a signal.
    """
    _, channels, length = segments.shape
    matrix = _analysis_matrix(length, rate_hz, hertz)
    spectrum = np.fft.fft(matrix.reshape(length, -1), axis=0)
    bins = np.arange(1, (length + 1) // 2)
    # The response to a cosine and to a sine at each bin, with real and imaginary parts side by side.
    responses = (
        np.vstack([spectrum[-bins] + spectrum[bins], 1j * (spectrum[bins] - spectrum[-bins])])
        .astype(np.complex64)
        .view(np.float32)
    )
    phases = rng.uniform(0, 2 * np.pi, (channels, surrogates, len(bins))).astype(np.float32)
    mixtures = np.concatenate([np.cos(phases), np.sin(phases)], axis=-1)
    observed = _pairwise(np.tensordot(segments.swapaxes(0, 1), matrix, 1)).swapaxes(0, 1)
    passed = np.empty(observed.shape, bool)
    for index, segment in enumerate(segments):
        amplitudes = np.tile(np.abs(np.fft.rfft(segment))[:, bins], 2).astype(np.float32)
        coefficients = (mixtures @ (amplitudes[:, :, None] * responses)).view(np.complex64)
        null = _pairwise(coefficients.reshape(channels, surrogates, *matrix.shape[1:]))
        passed[index] = 1 + (null >= observed[index][:, None]).sum(axis=1) <= alpha * (1 + surrogates)
    return Coherences(observed, passed)
