"""Where the signal rests on the amplifier's limit: after the pulse, or at the top of a response."""

import numpy as np

from rehabflow.core.robust import robust_sd
from rehabflow.mep.response import Sweeps

FLAT_MS = 1
SMALLEST_LIMIT_UV = 100
NOISE_SDS = 7  # from the highest sample of a noisy flat top down to its lowest
WIDER, FLAT_SHARE = 4, 0.85  # in a band 4 times as deep, a round peak lasts twice as long, and a flat top hardly longer
LOCKED_FROM_MS = 3


def _noise_uv(sweep_uv: np.ndarray, rate_hz: float) -> float:
    lag = max(round(rate_hz / 500), 1)
    return robust_sd(sweep_uv[lag:] - sweep_uv[:-lag]) / np.sqrt(2)


def saturated_until_ms(sweeps_uv: np.ndarray, times_ms: np.ndarray) -> float:
    """When the amplifier leaves the limit to which the pulse drove it; 0 where it is free at once."""
    after, ends_ms = times_ms >= LOCKED_FROM_MS, []
    for sweep in sweeps_uv:
        centred, depth_uv = sweep - np.median(sweep), NOISE_SDS * _noise_uv(sweep, 1000 / (times_ms[1] - times_ms[0]))
        held = centred[after] * np.sign(centred[after][0])
        on_limit = held >= held[0] - depth_uv
        resting, near = np.argmin(on_limit), np.argmin(held >= held[0] - WIDER * depth_uv)
        is_held = held[0] > max(SMALLEST_LIMIT_UV, 2 * WIDER * depth_uv) and held.max() <= held[0] + depth_uv
        lasts = times_ms[after][resting] - LOCKED_FROM_MS >= FLAT_MS and resting >= 0.7 * near
        ends_ms.append(times_ms[after][resting] if is_held and lasts else 0)
    return float(max(ends_ms)) if np.median(ends_ms) else 0


def clipped_sweeps(sweeps: Sweeps, response_ms: tuple[float, float]) -> np.ndarray:
    """Whether the response rests on the highest or lowest value that the file has there."""
    window = sweeps.data_uv[:, (sweeps.times_ms >= response_ms[0]) & (sweeps.times_ms <= response_ms[1])]
    level, whole = np.median(sweeps.data_uv, axis=1), window[sweeps.is_whole]
    depth_uv = NOISE_SDS * np.median([_noise_uv(sweep, sweeps.rate_hz) for sweep in sweeps.data_uv[sweeps.is_whole]])
    shortest, clipped = max(FLAT_MS * sweeps.rate_hz / 1000, 3), np.zeros(len(window), bool)
    for extreme in (whole.min(), whole.max()):
        exact, resting, near = (
            (np.abs(window - extreme) <= depth).sum(axis=1)
            for depth in (1e-5 * np.ptp(whole), depth_uv, WIDER * depth_uv)
        )
        is_flat = (exact >= shortest) | ((resting >= 2 * shortest) & (resting >= FLAT_SHARE * near))
        clipped |= is_flat & (np.abs(extreme - level) > max(SMALLEST_LIMIT_UV, 2 * depth_uv))
    return clipped
