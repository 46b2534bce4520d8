"""Continuing a signal past its ends, so that a filter finds no step there."""

import numpy as np

MAINS_HZ = (50, 100, 150, 60, 120, 180)  # of both grids, so that a wrong line_hz makes no step
FIT_S = 0.5


def extended(data: np.ndarray, rate_hz: float, margin: int) -> np.ndarray:
    """Add `margin` samples at each end of the last axis: the signal mirrored, but its mains hum carried on.

    Mirrored hum turns its phase at the edge, and that kink passes every filter as a burst of power.
    """
    before = _continued(data[..., ::-1], rate_hz, margin)[..., ::-1]
    return np.concatenate([before, data, _continued(data, rate_hz, margin)], axis=-1)


def _continued(data: np.ndarray, rate_hz: float, margin: int) -> np.ndarray:
    tail = data[..., -(margin + 1) :]
    mirrored = np.pad(tail, [(0, 0)] * (data.ndim - 1) + [(0, margin)], mode="reflect")[..., tail.shape[-1] :]
    length = round(FIT_S * rate_hz)
    hertz = np.array([hz for hz in MAINS_HZ if hz < 0.48 * rate_hz])
    if tail.shape[-1] < length or not len(hertz):
        return mirrored
    # Time counts from the last sample. Each wave may drift in phase and size, over a smooth background.
    times_s = np.arange(1 - length, 1) / rate_hz
    phases = 2 * np.pi * np.outer(times_s, hertz)
    waves = np.hstack([np.sin(phases), np.cos(phases)])
    design = np.hstack([waves, waves * times_s[:, None], np.vander(times_s, 4)])
    last = np.nan_to_num(tail[..., -length:])
    sines = (last - last.mean(axis=-1, keepdims=True)) @ np.linalg.pinv(design, 1e-6)[: len(hertz)].T
    # Mirroring keeps each cosine and negates each sine, so twice the sines put the hum right. They then fade out.
    later_s = np.arange(1, margin + 1) / rate_hz
    fade = np.cos(np.pi / 2 * later_s / later_s[-1]) ** 2
    return mirrored + 2 * sines @ (np.sin(2 * np.pi * np.outer(hertz, later_s)) * fade)
