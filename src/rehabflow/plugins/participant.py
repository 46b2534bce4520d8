"""A laboratory's own functions, applied to each of one participant's sessions."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

import mne
import numpy as np
import pandas as pd

from rehabflow.core.errors import StudyError, refusal
from rehabflow.core.notes import Note
from rehabflow.core.randomness import generator
from rehabflow.eeg.session import Session, session_info
from rehabflow.plugins import messages
from rehabflow.plugins.columns import PARTS
from rehabflow.stats.halves import first_session, halves_table
from rehabflow.study.functions import Function, failure_in, measures_in
from rehabflow.study.settings import Eeg
from rehabflow.tables import Collector


def measure_sessions(
    sessions: Iterable[Session], functions: Sequence[Function], visits: Sequence[str], eeg: Eeg, seed: int
) -> Collector:
    results = Collector(PARTS)
    first: Session | None = None
    for session in sessions:
        clean = np.flatnonzero(session.is_clean)
        for function in functions:
            value = _session_value(function, session, clean, eeg, results.notes)
            results.add("table", [session.keys | {"measure": function.name, "value": value, "n_trials": len(clean)}])
        if not first or first_session([first.session, session.session], visits) == session.session:
            first = session
    if first:
        results.add("halves", _halves(functions, first, seed))
    return results


def _halves(functions: Sequence[Function], session: Session, seed: int) -> pd.DataFrame:
    clean = np.flatnonzero(session.is_clean)

    def in_half(places: np.ndarray) -> dict[str, float]:
        return {function.name: _half_value(function, session, np.sort(clean[places])) for function in functions}

    table = halves_table(len(clean), in_half, generator(seed, "halves", session.participant_id))
    return table.assign(participant_id=session.participant_id)


def _session_value(function: Function, session: Session, clean: np.ndarray, eeg: Eeg, notes: list[Note]) -> float:
    """A function that fails on a sound session has a fault, and stops the run."""
    value, bad = math.nan, _bad_sites(session)
    if len(clean) < eeg.min_trials:
        reason = messages.FEW_CLEAN(clean=len(clean), needed=eeg.min_trials)
    else:
        try:
            value = _value(function, session, clean)
        except StudyError:
            if not bad:
                raise
        if math.isfinite(value):
            return value
        reason = messages.BAD_CHANNELS(sites=bad) if bad else messages.NOT_FINITE(value=str(value))
    notes.append(Note(session.participant_id, session.session, function.name, reason, "warning"))
    return math.nan


def _half_value(function: Function, session: Session, trials: np.ndarray) -> float:
    """Half of the trials may be too few for it, and its reliability is then not known."""
    try:
        return _value(function, session, trials)
    except StudyError:
        return math.nan


def _value(function: Function, session: Session, trials: np.ndarray) -> float:
    where = f"{function.name}, in {session.session} of {session.participant_id},"
    measure, epochs = measures_in(function.path)[function.name], _as_epochs(session, trials)
    try:
        value = np.asarray(measure(epochs))
    except (Exception, SystemExit) as error:
        raise failure_in(function.path, error, f"{where} failed") from None
    if value.size != 1 or value.dtype.kind not in "fiub":
        given = f"{value.size} values" if value.size != 1 else repr(value.item())[:60]
        raise refusal(function.path, "", f"{where} gave {given}", "Return one number for the session.")
    return float(value.item())


def _bad_sites(session: Session) -> list[str]:
    good = session.good_channels
    return [site for channel, site in zip(session.channels, session.sites, strict=True) if channel not in good]


def _as_epochs(session: Session, trials: np.ndarray) -> mne.EpochsArray:
    """New for each call, since a function may change them."""
    info = session_info(replace(session, channels=session.sites))
    return mne.EpochsArray(session.data_uv[trials].astype(float) * 1e-6, info, tmin=session.start_s, verbose="error")
