"""Artefact screens that do not look at the answer: they treat the rest and the task windows alike."""

import warnings
from collections.abc import Sequence

import numpy as np
from scipy.fft import rfft

from rehabflow.core.robust import SD_PER_MAD
from rehabflow.study.settings import Eeg

MUSCLE, ODD = "muscle", "odd covariance"
MAINS_HALF_WIDTH_HZ = 2.5
MIN_WINDOWS = 6


def equal_pieces(spans_s: Sequence[tuple[float, float]]) -> tuple[list[np.ndarray], float]:
    """The starts of pieces that cover each span, and their length, which is the shortest span's."""
    length_s = min(stop - start for start, stop in spans_s)
    counts = [int(np.ceil((stop - start) / length_s - 1e-6)) for start, stop in spans_s]
    return [
        np.linspace(start, stop - length_s, count) for (start, stop), count in zip(spans_s, counts, strict=True)
    ], length_s


def _windows(trials: np.ndarray, start_s: float, rate_hz: float, settings: Eeg) -> list[np.ndarray]:
    """For the rest, if there is one, and the task: trials x pieces x channels x samples."""
    starts_s, length_s = equal_pieces([span for span in (settings.rest_s, settings.task_s) if span[1] > span[0]])
    length = max(int(length_s * rate_hz), 2)
    firsts = [np.round((own - start_s) * rate_hz).astype(int).clip(0, trials.shape[-1] - length) for own in starts_s]
    return [np.stack([trials[..., first : first + length] for first in own], axis=1) for own in firsts]


def unclean_causes(
    unfiltered: np.ndarray, filtered: np.ndarray, start_s: float, rate_hz: float, settings: Eeg
) -> list[str]:
    """For each trial (trials x channels x samples), its cause, or an empty text for a clean one."""
    muscle = has_muscle(_windows(unfiltered, start_s, rate_hz, settings), rate_hz, settings)
    odd = is_odd(_windows(filtered, start_s, rate_hz, settings), ~muscle, settings.potato_z)
    return np.select([muscle, odd], [MUSCLE, ODD], "").tolist()


def has_muscle(windows: list[np.ndarray], rate_hz: float, settings: Eeg) -> np.ndarray:
    """The median and spread come from whichever window gives the smaller, since effort may fill most of one."""
    length = windows[0].shape[-1]
    hertz = np.fft.rfftfreq(length, 1 / rate_hz)
    away_hz = MAINS_HALF_WIDTH_HZ + 2 * rate_hz / length
    inside = (
        (hertz >= settings.muscle_hz[0])
        & (hertz <= settings.muscle_hz[1])
        & (np.abs(hertz - settings.line_hz) > away_hz)
    )
    if not inside.any():
        return np.zeros(len(windows[0]), bool)
    # A flat top, so that a burst near the end of a window counts as much as one in its middle.
    from_an_end = np.minimum(np.arange(length), np.arange(length)[::-1])
    taper = np.sin(np.pi / 2 * np.minimum(5 * from_an_end / length, 1)) ** 2
    logs = []
    for own in windows:
        spectra = rfft((own - own.mean(axis=-1, keepdims=True)) * taper)[..., inside]
        logs.append(np.log((np.abs(spectra) ** 2).mean(axis=-1) + 1e-12))
    medians = [np.median(own, axis=(0, 1)) for own in logs]
    spreads = [
        SD_PER_MAD * np.median(np.abs(own - median), axis=(0, 1)) for own, median in zip(logs, medians, strict=True)
    ]
    margin = np.maximum(settings.muscle_sd * np.min(spreads, axis=0), np.log(settings.muscle_ratio))
    limit = np.min(medians, axis=0) + margin
    return np.asarray((np.concatenate(logs, axis=1) > limit).any(axis=(1, 2)))


def is_odd(windows: list[np.ndarray], trusted: np.ndarray, limit_z: float) -> np.ndarray:
    """The Riemannian potato (Barachant et al., 2013), fitted to the `trusted` trials' rest and task together."""
    pieces = np.concatenate(windows, axis=1)
    covariances = pieces @ pieces.swapaxes(-1, -2) / pieces.shape[-1]
    count = covariances.shape[-1]
    covariances += 1e-4 * np.median(np.trace(covariances, axis1=-2, axis2=-1)) / count * np.eye(count)
    fitted = covariances[trusted].reshape(-1, count, count)
    if len(fitted) < MIN_WINDOWS:
        return np.zeros(len(pieces), bool)
    scores = potato_z(fitted, covariances.reshape(-1, count, count), limit_z).reshape(len(pieces), -1)
    return scores.max(axis=1) > limit_z


def potato_z(fitted: np.ndarray, scored: np.ndarray, limit_z: float) -> np.ndarray:
    from pyriemann.artifact_detection import Potato

    with warnings.catch_warnings(action="ignore"):
        return np.nan_to_num(Potato(threshold=limit_z).fit(fitted).transform(scored))
