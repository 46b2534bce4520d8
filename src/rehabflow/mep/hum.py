"""Mains hum, removed without a filter, which would ring from the pulse artefact and the response."""

from collections.abc import Sequence

import numpy as np

from rehabflow.core.robust import robust_sd
from rehabflow.io.mains import GRIDS_HZ

HARMONICS = 5
CLEARLY_LESS = 0.6
MIN_CYCLES = 2
BIWEIGHT_SD = 4.685


def can_fit_hum(times_ms: np.ndarray, quiet: np.ndarray, line_hz: float) -> bool:
    return bool(quiet.sum() * (times_ms[1] - times_ms[0]) >= MIN_CYCLES * 1000 / line_hz)


def remove_hum(
    sweep_uv: np.ndarray, times_ms: np.ndarray, quiet: np.ndarray, line_hz: float, may_drift: bool = True
) -> np.ndarray:
    """Fit sinusoids at the mains harmonics to the `quiet` samples, and subtract them from the whole sweep.

    The stretches before and after the response each get their own offset and slope. Tukey's biweight keeps a burst
    of muscle activity, or an earlier response, out of the fit.
    """
    if not can_fit_hum(times_ms, quiet, line_hz):
        return sweep_uv
    nyquist_hz = 500 / (times_ms[1] - times_ms[0])
    hertz = np.array([line_hz * k for k in range(1, HARMONICS + 1) if line_hz * k < nyquist_hz])
    phases = 2 * np.pi * np.outer(times_ms / 1000, hertz)
    waves = np.hstack([np.sin(phases), np.cos(phases)])
    # The mains is never quite at its nominal frequency. Its phase can be followed where both sides show it.
    if may_drift and all(can_fit_hum(times_ms, quiet & side, line_hz) for side in (times_ms < 0, times_ms > 0)):
        waves = np.hstack([waves, waves[:, [0, len(hertz)]] * times_ms[:, None] / 100])
    drift = [side * (times_ms / 100) ** power for side in (times_ms < 0, times_ms >= 0) for power in (0, 1)]
    design, values = np.column_stack([waves, *drift])[quiet], sweep_uv[quiet]

    fits = []
    # From least squares where hum dominates; from the median where one large burst does.
    for residual in (np.zeros(len(values)), values - np.median(values)):
        for _ in range(6):
            weights = np.clip(1 - (residual / (BIWEIGHT_SD * robust_sd(residual) + 1e-9)) ** 2, 0, None)
            coefficients = np.linalg.lstsq(design * weights[:, None], values * weights, rcond=1e-6)[0]
            residual = values - design @ coefficients
        fits.append((float(np.median(np.abs(residual))), coefficients))
    best = min(fits, key=lambda fit: fit[0])[1]
    return sweep_uv - waves @ best[: waves.shape[1]]


def other_mains_hz(sweeps_uv: np.ndarray, times_ms: np.ndarray, quiet: np.ndarray, line_hz: float) -> float | None:
    """The other grid's frequency, where a sinusoid of it explains clearly more of the quiet samples."""

    def left_by(hertz: Sequence[float]) -> float:
        phases = 2 * np.pi * np.outer(times_ms[quiet] / 1000, hertz)
        drift = [
            side * times_ms[quiet] ** power for side in (times_ms[quiet] < 0, times_ms[quiet] >= 0) for power in (0, 1)
        ]
        design, values = np.column_stack([np.sin(phases), np.cos(phases), *drift]), sweeps_uv[:, quiet].T
        return float(np.median((values - design @ np.linalg.lstsq(design, values)[0]).var(axis=0)))

    if not can_fit_hum(times_ms, quiet, min(GRIDS_HZ)):
        return None
    found_hz = min(GRIDS_HZ, key=lambda hz: left_by([hz]))
    return found_hz if left_by([found_hz]) < CLEARLY_LESS * left_by([line_hz]) else None
