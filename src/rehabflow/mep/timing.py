"""Time 0 of a file's sweeps: the marker's claim, compared with the artefacts that they show."""

from typing import Any

import numpy as np

from rehabflow.core.errors import RecordingError
from rehabflow.mep import messages
from rehabflow.mep.artefact import AT_ZERO_MS, SMALLEST_UV, are_alike, artefacts_ms, typical_sweep
from rehabflow.mep.response import Sweeps
from rehabflow.mep.settings import Tms

MIN_RATE_HZ = 500
EARLIEST_PULSE_MS = -50
NEAR_PULSE_MS = 0.7


def check_timing(sweeps: Sweeps, settings: Tms, delay_ms: float | None = None) -> None:
    """`delay_ms` is how far time 0 has been moved to follow an artefact."""
    if sweeps.rate_hz < MIN_RATE_HZ:
        raise RecordingError(messages.TOO_SLOW(rate_hz=sweeps.rate_hz))
    needed_ms, times_ms = settings.response_ms[1], sweeps.times_ms
    if settings.method == "thesis":
        needed_ms = settings.search_ms[1]
    if len(times_ms) == 0 or times_ms[-1] < needed_ms + 2000 / sweeps.rate_hz or times_ms[0] > settings.response_ms[0]:
        sizes = {"n": len(sweeps.data_uv), "samples": len(times_ms), "needed_ms": needed_ms}
        if delay_ms is None:
            raise RecordingError(messages.TOO_SHORT(**sizes))
        raise RecordingError(messages.TOO_SHORT_AFTER_ARTEFACT(**sizes, delay_ms=delay_ms))


def follow_artefact(sweeps: Sweeps, interval_ms: float, settings: Tms) -> None:
    """Move time 0 to a clear artefact that lies elsewhere, unless the settings give the delay."""
    every_ms = _artefacts_in(sweeps, sweeps.is_whole)
    found_ms = [time_ms for time_ms in every_ms if EARLIEST_PULSE_MS <= time_ms <= settings.response_ms[1]]
    if every_ms and not found_ms and settings.delay_ms is None:
        sweeps.warnings.append(messages.FAR_ARTEFACT(delay_ms=every_ms[0]))
    if not found_ms or min(map(abs, found_ms)) <= AT_ZERO_MS:
        return
    if interval_ms and abs(found_ms[0] + interval_ms) <= NEAR_PULSE_MS:  # the first of a pair, which hides the second
        return
    delay_ms = found_ms[1] if interval_ms and len(found_ms) > 1 else found_ms[0]  # time 0 is a pair's second pulse
    if settings.delay_ms is not None:
        sweeps.warnings.append(messages.ARTEFACT_AFTER_DELAY(delay_ms=delay_ms))
        return
    sweeps.stimulus_s += delay_ms / 1000
    check_timing(sweeps, settings, delay_ms)
    sweeps.warnings.append(messages.ARTEFACT_FOLLOWED(delay_ms=delay_ms))


def _artefacts_in(sweeps: Sweeps, rows: Any) -> list[float]:
    data = sweeps.data_uv[rows]
    return artefacts_ms(typical_sweep(data - np.median(data, axis=1, keepdims=True)), sweeps.times_ms)


def block_times(sweeps: Sweeps, rows: Any, interval_ms: float, settings: Tms) -> tuple[np.ndarray, float]:
    """A block's times from its last pulse, and the time of its first."""
    times_ms, found_ms = sweeps.times_ms, _artefacts_in(sweeps, rows)
    typical = typical_sweep(sweeps.data_uv[rows] - np.median(sweeps.data_uv[rows], axis=1, keepdims=True))
    if interval_ms and _is_marked_first(typical, times_ms, interval_ms):
        if times_ms[-1] - interval_ms <= settings.response_ms[1] + 2:
            raise RecordingError(messages.TOO_SHORT_AFTER_PAIR())
        return times_ms - interval_ms, -interval_ms
    later_ms = [
        time_ms
        for time_ms in found_ms[1:]
        if 1.5 < time_ms <= settings.response_ms[1] and are_alike(typical, times_ms, found_ms[0], time_ms)
    ]
    if later_ms and abs(found_ms[0]) <= AT_ZERO_MS:  # the first of a pair was marked
        second_ms = later_ms[-1] - found_ms[0]
        fits = times_ms[-1] - second_ms > settings.response_ms[1] + 2
        if abs(second_ms - interval_ms) > 1.5:
            sweeps.warnings.append(messages.SECOND_ARTEFACT(numbers=rows + 1, second_ms=second_ms))
        if fits and (settings.delay_ms is None or interval_ms):
            return times_ms - second_ms, -second_ms
    earlier_ms = [time_ms for time_ms in [*found_ms, -interval_ms] if EARLIEST_PULSE_MS <= time_ms < 0]
    return times_ms, min(earlier_ms, default=0)


def _is_marked_first(typical_uv: np.ndarray, times_ms: np.ndarray, interval_ms: float) -> bool:
    """Whether the other pulse of a pair shows after time 0, and not before it."""
    steps = np.abs(np.diff(typical_uv))
    before, at, after = (
        steps[np.abs(times_ms[1:] - time_ms) <= NEAR_PULSE_MS].max(initial=0)
        for time_ms in (-interval_ms, 0, interval_ms)
    )
    return bool(at > SMALLEST_UV and after > at / 2 and before < at / 10)
