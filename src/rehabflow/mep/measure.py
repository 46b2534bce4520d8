"""One participant's TMS files, as a table of sweeps and a table of hemispheres."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from rehabflow.core.errors import RecordingError, listing
from rehabflow.core.notes import Note
from rehabflow.io.mains import other_mains
from rehabflow.mep.columns import KEYS, MEASURES, MEP_TABLE, SWEEP_TABLE
from rehabflow.mep.hum import can_fit_hum, other_mains_hz, robust_sd
from rehabflow.mep.onset import measure_onset, quiet_samples
from rehabflow.mep.response import Response
from rehabflow.mep.settings import Tms
from rehabflow.mep.sweeps import Sweeps, read_sweeps
from rehabflow.mep.window import measure_window
from rehabflow.study.model import Run

TRACE_TIMES_MS = np.arange(-20, 100.25, 0.5)
MIN_RATE_HZ = 500
# EMG has microvolts of noise and at most tens of millivolts of signal. A wrong unit moves both a thousandfold.
PLAUSIBLE_NOISE_UV, PLAUSIBLE_SPAN_UV = (0.1, 1000), (20, 50_000)


class Meps(NamedTuple):
    """`traces` has a row for each row of `sweeps`, sampled at TRACE_TIMES_MS."""

    sweeps: pd.DataFrame
    hemispheres: pd.DataFrame
    traces: np.ndarray
    notes: list[Note]


def measure_runs(runs: Sequence[Run], affected: str, settings: Tms) -> Meps:
    rows, traces, notes = [], [], []
    counts: dict[tuple[str, str | None], int] = defaultdict(int)
    for run in runs:
        try:
            sweeps = usable_sweeps(run, settings)
        except RecordingError as error:
            notes.append(Note(run.participant_id, run.session, run.name, str(error), "recording"))
            continue
        notes += [Note(run.participant_id, run.session, run.name, text, "warning") for text in sweeps.warnings]
        keys = dict(
            zip(
                KEYS,
                [run.participant_id, run.session, run.hemisphere, "AH" if run.hemisphere == affected else "UH"],
                strict=True,
            )
        )
        for number, sweep in enumerate(sweeps.data_uv, 1):
            counts[run.session, run.hemisphere] += 1
            response, trace, fault = _measure(sweep, sweeps.times_ms, settings)
            fault = "listed in bad_trials" if number in run.bad_trials else fault
            rows.append(
                keys
                | response._asdict()
                | {
                    "sweep": counts[run.session, run.hemisphere],
                    "file": run.name,
                    "fault": fault,
                }
            )
            traces.append(np.interp(TRACE_TIMES_MS, sweeps.times_ms, trace, left=np.nan, right=np.nan))

    table = pd.DataFrame(rows).reindex(columns=[*SWEEP_TABLE, "strength", "fault"])
    table["active"], table["kept"] = table.background_uv > settings.background_uv, False
    summaries = []
    for _, group in table.groupby(KEYS, sort=False):
        summary, kept, left_out = _summarise(group, settings)
        table.loc[kept, "kept"] = True
        summaries += [summary] if summary else []
        notes += left_out
    hemispheres = pd.DataFrame(summaries, columns=MEP_TABLE)
    return Meps(table[SWEEP_TABLE], hemispheres, np.array(traces, np.float32).reshape(-1, len(TRACE_TIMES_MS)), notes)


def usable_sweeps(run: Run, settings: Tms) -> Sweeps:
    """Read a file, and refuse one whose timing or unit would give wrong numbers."""
    sweeps = read_sweeps(run, settings)
    if sweeps.rate_hz < MIN_RATE_HZ:
        raise RecordingError(f"{sweeps.rate_hz:g} Hz is too slow to time a MEP. Check tms.sampling_hz, which is in Hz.")
    needed_ms = (settings.response_ms if settings.method == "onset" else settings.search_ms)[1]
    times_ms = sweeps.times_ms
    if len(times_ms) == 0 or times_ms[-1] < needed_ms + 2000 / sweeps.rate_hz:
        raise RecordingError(
            f"Its {len(sweeps.data_uv)} sweeps of {len(times_ms)} samples do not outlast the {needed_ms:g} ms after the"
            " pulse in which the MEP is sought. Check tms.axes, tms.sampling_hz and tms.stimulus_s."
        )
    whole = [sweep for sweep in sweeps.data_uv if np.isfinite(sweep).all() and np.ptp(sweep) > 0]
    if not whole:
        raise RecordingError("Every sweep is flat or incomplete. Check tms.channel and the electrodes.")
    spans, noise = np.ptp(whole, axis=1), float(np.median([robust_sd(sweep) for sweep in whole]))
    too_small = noise < PLAUSIBLE_NOISE_UV[0] and spans.max() < PLAUSIBLE_SPAN_UV[0]
    if too_small or noise > PLAUSIBLE_NOISE_UV[1] or np.median(spans) > PLAUSIBLE_SPAN_UV[1]:
        raise RecordingError(
            f"A typical sweep spans {np.median(spans):.3g} µV, which is implausible for EMG. Check the unit (tms.unit)."
        )
    if settings.method == "onset" and not can_fit_hum(times_ms, quiet_samples(times_ms, settings), settings.line_hz):
        sweeps.warnings.append("The sweeps are too short to measure mains hum, so it was not removed.")
    if found_hz := other_mains_hz(np.array(whole), times_ms, quiet_samples(times_ms, settings), settings.line_hz):
        sweeps.warnings.append(other_mains(found_hz, settings.line_hz, "tms.line_hz"))
    return sweeps


def _measure(sweep: np.ndarray, times_ms: np.ndarray, settings: Tms) -> tuple[Response, np.ndarray, str | None]:
    if not np.isfinite(sweep).all() or np.ptp(sweep) == 0:
        return Response(False, np.nan, np.nan, np.nan), sweep * np.nan, "flat or not wholly recorded"
    method = measure_onset if settings.method == "onset" else measure_window
    return *method(sweep, times_ms, settings), None


def _summarise(group: pd.DataFrame, settings: Tms) -> tuple[dict[str, object] | None, pd.Index, list[Note]]:
    """Average one hemisphere's sweeps that have a MEP."""
    keys = group.iloc[0][KEYS].to_dict()
    faults = group.fault.astype(object)
    if settings.drop_active:
        faults = faults.mask(faults.isna() & group.active, "muscle activity before the pulse")
    usable = group[faults.isna()]
    present = usable[usable.present]
    if len(present) < settings.min_present_share * len(usable):
        faults.loc[present.index] = "too few sweeps have a response for the hemisphere to count as having a MEP"
        present = present[:0]
    if settings.method == "thesis":
        best = present.nlargest(settings.best_sweeps, "strength").index
        faults.loc[present.index.difference(best)] = f"not among the best {settings.best_sweeps}"
        present = present.loc[best]

    who = keys["participant_id"], keys["session"]
    notes = [
        Note(*who, f"{keys['hemisphere']} hemisphere, sweeps {listing(sweeps, 200)}", f"Left out: {fault}.", "sweep")
        for fault, sweeps in group.sweep.groupby(faults)
    ]
    if usable.empty:
        reason = f"No sweep can be used: {listing(faults.unique())}. See tms.background_uv and tms.line_hz."
        return None, present.index, [Note(*who, name, reason, "recording") for name in group.file.unique()]
    absent = {
        "amplitude_uv": 0.0,
        "area_uv_ms": 0.0,
        "latency_ms": settings.search_ms[1] if settings.method == "thesis" else np.nan,
    }
    means = present[MEASURES].mean().to_dict() if len(present) else absent
    counts = {"n_sweeps": len(group), "n_present": int(group.present.sum()), "n_kept": len(present)}
    return keys | means | counts | {"present": len(present) > 0}, present.index, notes
