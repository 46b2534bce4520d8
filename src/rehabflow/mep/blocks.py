"""A block is the sweeps of one session and hemisphere that were recorded alike. Nothing is averaged across blocks."""

from typing import Any

import numpy as np
import pandas as pd

from rehabflow.core.language import listing
from rehabflow.mep.columns import MEASURES
from rehabflow.mep.onset import measure_onset
from rehabflow.mep.settings import Tms
from rehabflow.mep.status import Block, Status, is_a_spike, is_often_active, status_of

ACTIVE = "muscle activity before the pulse"
NOT_LOCKED = "what looks like a MEP is not locked to the pulse"
TOO_FEW = "too few sweeps have a response for the hemisphere to count as having a MEP"


def as_block(sweeps: pd.DataFrame) -> Block:
    """On the first sweep's times, since the files of a block may differ in rate."""
    times_ms = sweeps.times_ms.iloc[0]
    traces = np.array([np.interp(times_ms, row.times_ms, row.trace) for row in sweeps.itertuples()])
    tails = [np.interp(times_ms, own_ms, tail) for own_ms, tail in zip(sweeps.times_ms, sweeps["tail"], strict=True)]
    return Block(traces, times_ms, sweeps.onset_ms.to_numpy(float), np.mean(tails, axis=0))


def summarise(
    sweeps: pd.DataFrame, settings: Tms, rng: np.random.Generator
) -> tuple[dict[str, Any], pd.DataFrame, list[str]]:
    """The block's row, empty if no sweep can be used; each sweep's `fault`, `counted` and `kept`; and warnings."""
    faults, warnings = sweeps.fault.astype(object), []
    whole = sweeps[faults.isna()]
    relaxed = int((~whole.active).sum())
    if settings.drop_active and settings.corrections and relaxed < min(settings.min_sweeps, len(whole) / 2):
        warnings.append(
            f"Only {relaxed} of {len(whole)} sweeps are relaxed, so the active ones count. Effort makes a MEP larger"
            " and earlier. If it was asked for, set `tms.drop_active: false`."
        )
    elif settings.drop_active:
        faults = faults.mask(faults.isna() & sweeps.active, ACTIVE)
    counted = sweeps[faults.isna()]
    if counted.empty:
        return {}, pd.DataFrame({"fault": faults, "counted": False, "kept": False}), []
    status = _status(whole, settings, rng, warnings)
    if len(reviewed := sweeps.reviewed_status.dropna()):
        status = status._replace(status=reviewed.iloc[-1], status_by="reviewer")
    elif status.status == "negative" and whole.is_timed.any():
        warnings.append(
            "The reviewer timed MEPs in it, but its status is negative, so they are not averaged. Set the status too."
        )
    is_refuted = status.status == "negative" and settings.method == "onset" and settings.corrections
    present = counted[counted.present]
    persistence = 0.0 if is_refuted else len(present) / len(counted)
    if is_refuted or (len(present) < settings.min_present_share * len(counted) and not present.is_timed.any()):
        faults.loc[present.index] = NOT_LOCKED if is_refuted else TOO_FEW
        present = present[:0]
    if settings.method == "thesis":
        best = present.nlargest(settings.best_sweeps, "strength").index
        faults.loc[present.index.difference(best)] = f"not among the best {settings.best_sweeps}"
        present = present.loc[best]
    row = status._asdict() | {
        "present": len(present) > 0,
        **(present[MEASURES].mean().to_dict() if len(present) else _without_responders(whole, status, settings)),
        "n_sweeps": len(sweeps),
        "n_present": int(sweeps.present.sum()),
        "n_kept": len(present),
        "n_counted": len(counted),
        "persistence": persistence,
        "amplitude_all_uv": counted.peak_to_peak_uv.mean(),
        "review": status.status_by == "locked_mean",
    }
    verdicts = {"fault": faults, "counted": sweeps.index.isin(counted.index), "kept": sweeps.index.isin(present.index)}
    return row, pd.DataFrame(verdicts), warnings


def _status(whole: pd.DataFrame, settings: Tms, rng: np.random.Generator, warnings: list[str]) -> Status:
    block, typed = as_block(whole), whole.mep_status.dropna().unique()
    status = status_of(block, settings, rng)
    if whole.reviewed_status.notna().any():
        return status
    if len(typed) > 1:
        warnings.append(f"Its files have different mep_status ({listing(typed)}), so the measured one stands.")
    elif len(typed):
        return status._replace(status=typed[0], status_by="examiner")
    if status.status_by == "locked_mean" and whole.retimed.any():
        warnings.append(
            "A small wave is locked to the artefact. Whether it is a MEP is left open until tms.delay_ms is set."
        )
        return Status(None, None, status.locked_p)
    if status.status == "positive" and is_a_spike(block, settings):
        warnings.append(
            "A spike is locked to the pulse, but is too brief for a MEP. If it is one, say so in the column mep_status."
        )
        return Status("negative", None, status.locked_p)
    if status.status == "negative" and is_often_active(block, settings):
        warnings.append(
            "Most sweeps are active after the pulse, but not at one latency inside tms.response_ms, so the status is"
            " left open. Look at the sweeps, and widen that setting or fill in the column mep_status."
        )
        return Status(None, None, status.locked_p)
    if status.status == "negative" and whole.is_blind.any():
        return Status(None, None, status.locked_p)
    return status


def _without_responders(whole: pd.DataFrame, status: Status, settings: Tms) -> dict[str, float]:
    if settings.method == "onset" and settings.corrections and status.status_by == "locked_mean":
        block = as_block(whole)
        sensitive = settings.model_copy(update={"present_uv": settings.locked_uv, "noise_ratio": 1})
        if (response := measure_onset(block.traces_uv.mean(axis=0), block.times_ms, sensitive)[0]).present:
            return {name: getattr(response, name) for name in MEASURES}
    latency_ms = settings.search_ms[1] if settings.method == "thesis" else np.nan
    return {"amplitude_uv": 0.0, "area_uv_ms": 0.0, "latency_ms": latency_ms}
