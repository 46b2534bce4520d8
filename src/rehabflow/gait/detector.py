"""The pseudo-online detector. Every step is causal."""

from collections.abc import Mapping, Sequence

import mne
import numpy as np
from scipy.signal import butter, sosfilt

from rehabflow.core.errors import Skipped
from rehabflow.eeg.spectra import laplacian_weights
from rehabflow.gait import messages
from rehabflow.gait.settings import Gait
from rehabflow.io.recording import stretches

ORDER = 2


def spatial_filter(channels: Sequence[str], neighbours: Mapping[str, Sequence[str]]) -> np.ndarray:
    """Each channel minus the others, weighted by inverse distance; or minus the mean of its listed neighbours."""
    places = mne.channels.make_standard_montage("spherical_1005").get_positions()["ch_pos"]
    if unknown := [name for name in channels if name not in places]:
        raise Skipped(messages.UNKNOWN_PLACES(n=len(unknown), channels=unknown))
    points = np.array([places[name] for name in channels])
    nearness = 1 / (np.linalg.norm(points[:, None] - points, axis=-1) + np.diag(np.full(len(points), np.inf)))
    weights = np.eye(len(points)) - nearness / nearness.sum(axis=1, keepdims=True)
    listed = {name: around for name, around in neighbours.items() if name in channels}
    weights[[channels.index(name) for name in listed]] = laplacian_weights(listed, channels)
    return weights


def _causal(data: np.ndarray, band_hz: tuple[float, float], rate_hz: float) -> np.ndarray:
    edges, kind = (band_hz, "bandpass") if band_hz[1] < rate_hz / 2 else (band_hz[0], "highpass")
    return sosfilt(butter(ORDER, edges, kind, fs=rate_hz, output="sos"), data)


def detector_features(
    laplacian_uv: np.ndarray, rate_hz: float, bands: Sequence[tuple[float, float]], settings: Gait
) -> tuple[np.ndarray, np.ndarray]:
    """The time of each decision, and decisions x (bands x channels).

    Band power is smoothed by a trailing mean. A line is fitted to its latest stretch, and the feature is the mean
    residual over the last step. Decisions start once both buffers are full.
    """
    conditioned = _causal(laplacian_uv - laplacian_uv[:, :1], settings.band_hz, rate_hz)
    total = np.cumsum(np.vstack([_causal(conditioned, band, rate_hz) for band in bands]) ** 2, axis=1)
    smooth, trend, step = (
        max(round(time_s * rate_hz), 1) for time_s in (settings.smooth_s, settings.trend_s, settings.step_s)
    )
    power = (total[:, smooth:] - total[:, :-smooth]) / smooth
    line = np.column_stack([np.ones(trend), np.linspace(-1, 1, trend)])
    last = np.append(np.zeros(trend - step), np.full(step, 1 / step))
    residual = last - line @ np.linalg.lstsq(line, last)[0]
    ends = np.arange(trend, power.shape[1] + 1, step)
    features = np.array([power[:, end - trend : end] @ residual for end in ends])
    return (ends + smooth) / rate_hz, features.reshape(len(ends), len(power))


def cued(times_s: np.ndarray, cues_s: np.ndarray, span_s: tuple[float, float], step_s: float) -> np.ndarray:
    """Whether most of each decision's last step lies inside a task window."""
    since_s = times_s[:, None] - step_s / 2 - cues_s
    return ((since_s >= span_s[0]) & (since_s < span_s[1])).any(axis=1)


def switch_delay_s(times_s: np.ndarray, truth: np.ndarray, decoded: np.ndarray) -> float:
    """The median time from the start of a true stretch to the detector's first agreement; negative if it was early."""
    delays_s = []
    for start, stop in stretches(truth):
        agreeing = [first for first, last in stretches(decoded) if first < stop and last > start]
        if start and agreeing:
            delays_s.append(times_s[agreeing[0]] - times_s[start])
    return float(np.median(delays_s)) if delays_s else np.nan


def by_the_clock(
    times_s: np.ndarray, first_cue_s: float, trained_cues_s: np.ndarray, span_s: tuple[float, float], step_s: float
) -> np.ndarray:
    """Decisions without any EEG: from a run's first cue, imagery is expected at the training run's usual interval."""
    period_s = np.median(np.diff(trained_cues_s)) if len(trained_cues_s) > 1 else times_s[-1]
    return cued(times_s, np.arange(first_cue_s, times_s[-1] + period_s, period_s), span_s, step_s)
