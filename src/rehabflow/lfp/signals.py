"""A long recording at a workable rate, and its filters."""

from collections.abc import Sequence

import numpy as np
from scipy import signal

from rehabflow.eeg.filters import butterworth
from rehabflow.io.recording import Recording
from rehabflow.study.lfp_settings import Lfp

CHUNK_S = 20
FILTER_REACH = 10  # output samples on each side that resample_poly's filter sees


def decimated(recording: Recording, channels: Sequence[str], top_hz: float) -> tuple[np.ndarray, float]:
    """Channels x samples at four times `top_hz` or more, read in chunks so that the full rate is never in memory."""
    factor = max(int(recording.rate_hz // (4 * top_hz)), 1)
    step, margin = factor * round(CHUNK_S * recording.rate_hz / factor), factor * FILTER_REACH
    parts = []
    for start in range(0, recording.n_samples, step):
        first = max(start - margin, 0)
        chunk = recording.read_uv(channels, first, min(start + step + margin, recording.n_samples))
        parts.append(
            signal.resample_poly(chunk, 1, factor, axis=1, padtype="edge")[:, (start - first) // factor :][
                :, : step // factor
            ]
        )
    return np.hstack(parts), recording.rate_hz / factor


def comb(rate_hz: float, settings: Lfp) -> np.ndarray:
    """A notch at each harmonic of the mains, as second-order sections. At a fixed Q they widen with frequency."""
    harmonics = np.arange(settings.line_hz, min(settings.band_hz[1] + 1, 0.99 * rate_hz / 2), settings.line_hz)
    sections = [signal.tf2sos(*signal.iirnotch(hz, settings.notch_quality, rate_hz)) for hz in harmonics]
    return np.vstack([[1, 0, 0, 1, 0, 0], *sections])


def clean(data: np.ndarray, rate_hz: float, band_hz: tuple[float, float], settings: Lfp) -> np.ndarray:
    """The comb, then a Butterworth of order 2, both without delay."""
    return butterworth(band_hz, 2)(signal.sosfiltfilt(comb(rate_hz, settings), data), rate_hz)


def notch_loss(band_hz: tuple[float, float], rate_hz: float, settings: Lfp) -> float:
    """The share of a flat spectrum's power in the band that the comb removes."""
    return float(
        1 - np.mean(np.abs(signal.freqz_sos(comb(rate_hz, settings), np.linspace(*band_hz, 2000), fs=rate_hz)[1]) ** 4)
    )
