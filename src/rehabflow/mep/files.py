"""One TMS file: checked, timed from its pulses, and measured sweep by sweep."""

from typing import Any

import numpy as np
import pandas as pd

from rehabflow.core.errors import RecordingError, listing
from rehabflow.io.mains import other_mains
from rehabflow.mep.artefact import AT_ZERO_MS, are_alike, artefacts_ms, fitted_tail, typical_sweep, without_tail
from rehabflow.mep.columns import BLOCK_KEYS
from rehabflow.mep.hum import can_fit_hum, other_mains_hz, robust_sd
from rehabflow.mep.onset import background_samples, levelled, measure_onset, quiet_samples
from rehabflow.mep.response import Response, Sweeps
from rehabflow.mep.settings import Tms
from rehabflow.mep.sweeps import read_sweeps
from rehabflow.mep.window import measure_window
from rehabflow.study.model import Run

MIN_RATE_HZ = 500
# EMG has microvolts of noise and at most tens of millivolts of signal. A wrong unit moves both a thousandfold.
PLAUSIBLE_NOISE_UV, PLAUSIBLE_SPAN_UV = (0.1, 1000), (20, 50_000)
EARLIEST_PULSE_MS = -50
CLIPPED_MS, CLIPPED_UV = 1, 100


def measure_file(run: Run, settings: Tms) -> tuple[pd.DataFrame, list[str]]:
    """A row for each sweep, with its `trace`, the `tail` that was taken from it and their `times_ms`; and warnings."""
    sweeps = read_sweeps(run, settings)
    _check_timing(sweeps, settings)
    _check_signal(sweeps, settings)
    return measure_sweeps(sweeps, run, settings), sweeps.warnings


def measure_sweeps(sweeps: Sweeps, run: Run, settings: Tms) -> pd.DataFrame:
    count = len(sweeps.data_uv)
    facts = [{"channel": sweeps.channel, **dict(run.described), **own} for own in sweeps.facts or [{}] * count]
    table = pd.DataFrame(facts if settings.corrections else [{}] * count).reindex(columns=[*BLOCK_KEYS, "mep_status"])
    table = table.assign(sweep=range(1, count + 1), file=run.name, interval_ms=table.interval_ms.replace(0, np.nan))
    table["fault"] = pd.Series(
        [None if whole else "flat or not wholly recorded" for whole in sweeps.is_whole], dtype=object
    )
    table.loc[table.sweep.isin(run.bad_trials), "fault"] = "listed in bad_trials"
    if max(run.bad_trials, default=0) > count:
        sweeps.warnings.append(f"bad_trials names sweep {max(run.bad_trials)}, but the file has {count}.")
    stated_s = sweeps.stimulus_s
    if settings.corrections:
        _follow_artefact(sweeps, table.interval_ms.notna().all(), settings)
    rows: list[dict[str, Any]] = [Response(False, np.nan, np.nan, np.nan)._asdict() for _ in range(count)]
    for _, block in table[sweeps.is_whole].groupby(BLOCK_KEYS, dropna=False):
        measured = _measure_block(sweeps, block.index, block.interval_ms.fillna(0).iloc[0], settings)
        for index, row in zip(block.index, measured, strict=True):
            rows[index] = row
    table = table.join(pd.DataFrame(rows)).assign(
        clipped=_clipped(sweeps, settings), retimed=sweeps.stimulus_s != stated_s
    )
    if table.clipped.any():
        sweeps.warnings.append(
            f"Sweeps {listing(table.sweep[table.clipped])} are clipped at the amplifier's limit, so their amplitude"
            " and area are too small. Record with a lower gain."
        )
    return table


def _follow_artefact(sweeps: Sweeps, is_paired: bool, settings: Tms) -> None:
    """Move time 0 to a clear artefact that lies elsewhere, unless the settings give the delay."""
    found_ms = [
        time_ms
        for time_ms in _artefacts_in(sweeps, sweeps.is_whole)
        if EARLIEST_PULSE_MS <= time_ms <= settings.response_ms[1]
    ]
    if not found_ms or min(map(abs, found_ms)) <= AT_ZERO_MS:
        return
    delay_ms = found_ms[min(int(is_paired), len(found_ms) - 1)]
    seen = f"What looks like the pulse's artefact lies {delay_ms:.1f} ms from time 0"
    if settings.delay_ms is not None:
        sweeps.warnings.append(f"{seen}, even after tms.delay_ms, and may be measured as a MEP. Look at its sweeps.")
        return
    sweeps.stimulus_s += delay_ms / 1000
    _check_timing(sweeps, settings, f" {seen}: see tms.delay_ms.")
    sweeps.warnings.append(
        f"{seen}, so time is counted from there. Confirm with `tms.delay_ms: {delay_ms:.1f}`, or set 0 if it is a MEP."
    )


def _artefacts_in(sweeps: Sweeps, rows: Any) -> list[float]:
    data = sweeps.data_uv[rows]
    return artefacts_ms(typical_sweep(data - np.median(data, axis=1, keepdims=True)), sweeps.times_ms)


def _pulses_in(sweeps: Sweeps, rows: Any, interval_ms: float, settings: Tms) -> tuple[np.ndarray, float]:
    """A block's times from its last pulse, and the time of its first."""
    times_ms, found_ms = sweeps.times_ms, _artefacts_in(sweeps, rows)
    typical = typical_sweep(sweeps.data_uv[rows] - np.median(sweeps.data_uv[rows], axis=1, keepdims=True))
    later_ms = [
        own
        for own in found_ms[1:]
        if 1.5 < own <= settings.response_ms[1] and are_alike(typical, times_ms, found_ms[0], own)
    ]
    if later_ms and abs(found_ms[0]) <= AT_ZERO_MS:  # the first of a pair was marked
        second_ms = later_ms[-1] - found_ms[0]
        fits = times_ms[-1] - second_ms > settings.response_ms[1] + 2
        if abs(second_ms - interval_ms) > 1.5:
            sweeps.warnings.append(
                f"Sweeps {listing(rows + 1)} show a second artefact {second_ms:.1f} ms after the first. If they are"
                " paired pulses, give their interval_ms; if it is a MEP, set `tms.delay_ms: 0`."
            )
        if fits and (settings.delay_ms is None or interval_ms):
            return times_ms - second_ms, -second_ms
    earlier_ms = [time_ms for time_ms in [*found_ms, -interval_ms] if EARLIEST_PULSE_MS <= time_ms < 0]
    return times_ms, min(earlier_ms, default=0)


def _measure_block(sweeps: Sweeps, rows: Any, interval_ms: float, settings: Tms) -> list[dict[str, Any]]:
    times_ms, first_ms = (
        _pulses_in(sweeps, rows, interval_ms, settings) if settings.corrections else (sweeps.times_ms, 0)
    )
    traces = np.array([levelled(sweep, times_ms, settings, first_ms) for sweep in sweeps.data_uv[rows]])
    tail = np.zeros(len(times_ms))
    if settings.corrections:
        background, opening_ms = background_samples(times_ms, settings, first_ms)[0], settings.response_ms[0]
        typical = typical_sweep(traces)
        tail = fitted_tail(typical, times_ms, opening_ms, robust_sd(typical[background]))
        traces = without_tail(traces, times_ms, tail, opening_ms, robust_sd(traces[:, background]))
    window = (times_ms >= settings.response_ms[0]) & (times_ms <= settings.response_ms[1])
    measured = []
    for sweep, trace in zip(sweeps.data_uv[rows], traces, strict=True):
        response, trace = measure_onset(trace, times_ms, settings, first_ms)
        row = {
            "trace": trace,
            "tail": tail,
            "times_ms": times_ms,
            "peak_to_peak_uv": np.ptp(trace[window]),
            "onset_ms": response.latency_ms,
        }
        if settings.method == "thesis":
            response, row["shown"] = measure_window(sweep, times_ms, settings)
        measured.append(response._asdict() | {"shown": trace} | row)
    return measured


def _clipped(sweeps: Sweeps, settings: Tms) -> np.ndarray:
    """Whether the response rests on the highest or lowest value that the file has there."""
    times_ms = sweeps.times_ms
    window = sweeps.data_uv[:, (times_ms >= settings.response_ms[0]) & (times_ms <= settings.response_ms[1])]
    level, extremes = np.median(sweeps.data_uv, axis=1), (window[sweeps.is_whole].min(), window[sweeps.is_whole].max())
    clipped = np.zeros(len(window), bool)
    for extreme in extremes:
        resting = (np.abs(window - extreme) <= 1e-5 * np.ptp(extremes)).sum(axis=1)
        clipped |= (resting >= max(CLIPPED_MS * sweeps.rate_hz / 1000, 3)) & (np.abs(extreme - level) > CLIPPED_UV)
    return clipped


def _check_timing(sweeps: Sweeps, settings: Tms, cause: str = "") -> None:
    if sweeps.rate_hz < MIN_RATE_HZ:
        raise RecordingError(f"{sweeps.rate_hz:g} Hz is too slow to time a MEP. Check tms.sampling_hz, which is in Hz.")
    needed_ms, times_ms = settings.response_ms[1], sweeps.times_ms
    if settings.method == "thesis":
        needed_ms = settings.search_ms[1]
    if len(times_ms) == 0 or times_ms[-1] < needed_ms + 2000 / sweeps.rate_hz or times_ms[0] > settings.response_ms[0]:
        raise RecordingError(
            f"Its {len(sweeps.data_uv)} sweeps of {len(times_ms)} samples do not outlast the {needed_ms:g} ms after"
            f" the pulse in which the MEP is sought. Check tms.axes, tms.sampling_hz and tms.stimulus_s.{cause}"
        )


def _check_signal(sweeps: Sweeps, settings: Tms) -> None:
    whole, times_ms = sweeps.data_uv[sweeps.is_whole], sweeps.times_ms
    if not len(whole):
        raise RecordingError("Every sweep is flat or incomplete. Check tms.channel and the electrodes.")
    spans, noise = np.ptp(whole, axis=1), float(np.median([robust_sd(sweep) for sweep in whole]))
    too_small = noise < PLAUSIBLE_NOISE_UV[0] and spans.max() < PLAUSIBLE_SPAN_UV[0]
    if too_small or noise > PLAUSIBLE_NOISE_UV[1] or np.median(spans) > PLAUSIBLE_SPAN_UV[1]:
        raise RecordingError(
            f"A typical sweep spans {np.median(spans):.3g} µV, which is implausible for EMG. Check the unit (tms.unit)."
        )
    if settings.method == "onset" and not can_fit_hum(times_ms, quiet_samples(times_ms, settings), settings.line_hz):
        sweeps.warnings.append("The sweeps are too short to measure mains hum, so it was not removed.")
    if found_hz := other_mains_hz(whole, times_ms, quiet_samples(times_ms, settings), settings.line_hz):
        sweeps.warnings.append(other_mains(found_hz, settings.line_hz, "tms.line_hz"))
