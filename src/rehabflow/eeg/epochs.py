"""Sessions from runs: one rate, one set of good channels, one reference, and sites by lesion side."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress

import numpy as np

from rehabflow.core.errors import RecordingError
from rehabflow.core.messages import Said
from rehabflow.core.notes import Note
from rehabflow.core.sites import OPPOSITE, site_of, site_order
from rehabflow.eeg import messages
from rehabflow.eeg.channels import bridged_pairs, broadband_faults
from rehabflow.eeg.cleaning import open_clean_run
from rehabflow.eeg.filters import Filter
from rehabflow.eeg.runs import (
    Signal,
    at_one_rate,
    check_bad_share,
    cut_from,
    cut_trials,
    open_run,
    screen_amplitudes,
    trial_samples,
)
from rehabflow.eeg.screens import unclean_causes
from rehabflow.eeg.session import Session
from rehabflow.io.matlab import ARRAY_ENDINGS
from rehabflow.io.read import read_run
from rehabflow.io.verdicts import applied_notes
from rehabflow.study.model import Run
from rehabflow.study.settings import Eeg

FEW_FOR_AVERAGE = 6
MAY_HOLD_TRIALS = (".fif", ".set", *ARRAY_ENDINGS)


def paretic_task(affected: str, settings: Eeg) -> dict[str, list[str]]:
    """The cues that recovery analyses."""
    task = "task" if "task" in settings.events else OPPOSITE[affected]
    return {task: settings.events[task]} if task in settings.events else {}


def by_session(runs: Sequence[Run]) -> dict[str, list[Run]]:
    sessions = defaultdict(list)
    for run in runs:
        sessions[run.session].append(run)
    return dict(sorted(sessions.items()))


@contextmanager
def excluding(runs: Sequence[Run], notes: list[Note]) -> Iterator[None]:
    """Turn a RecordingError into a note for each of these runs."""
    try:
        yield
    except RecordingError as error:
        notes += [Note(run.participant_id, run.session, run.name, error.said, "recording") for run in runs]


def stored_span(runs: Sequence[Run], settings: Eeg) -> tuple[float, float]:
    """How far from its cue every trial reaches, to within half a sample. Without end for continuous recordings."""
    start_s, stop_s = -np.inf, np.inf
    for run in (run for run in runs if run.path.suffix.lower() in MAY_HOLD_TRIALS):
        with suppress(RecordingError):  # opening it for its signal will say why
            if (recording := read_run(run, settings)).stored_s:
                slack_s = 0.49 / recording.rate_hz
                start_s = max(start_s, recording.stored_s[0] - slack_s)
                stop_s = min(stop_s, recording.stored_s[1] + slack_s)
    return start_s, stop_s


def make_session(
    runs: Sequence[Run], tasks: Mapping[str, Sequence[str]], affected: str, settings: Eeg
) -> tuple[Session | None, list[Note]]:
    """The session's filtered, re-referenced trials, or None; and all that was left out."""
    signals, notes = open_signals(runs, tasks, settings)
    session, more = join_signals(signals, affected, settings, screen=True)
    return session, notes + more


def open_signals(
    runs: Sequence[Run], tasks: Mapping[str, Sequence[str]], settings: Eeg
) -> tuple[list[Signal], list[Note]]:
    """The runs that can be read, all at the lowest of their rates."""
    notes: list[Note] = []
    signals = []
    for run in runs:
        with excluding([run], notes):
            signals.append((open_clean_run if settings.remove_blinks else open_run)(run, tasks, settings))
    return at_one_rate(signals), notes


def join_signals(
    signals: Sequence[Signal], affected: str, settings: Eeg, band_pass: Filter | None = None, screen: bool = False
) -> tuple[Session | None, list[Note]]:
    """`band_pass` replaces the FIR filter of the settings. With `screen`, the session has its `causes`."""
    notes: list[Note] = []
    cut = []
    bad: dict[str, Said] = {}
    for signal in signals:
        with excluding([signal.run], notes):
            trials = cut_trials(signal, settings, band_pass)
            bad = screen_amplitudes(signal, trials, settings) | bad
            cut.append((signal, trials))
            notes += _run_notes(signal)
    if not cut:
        return None, notes
    with excluding([signal.run for signal, _ in cut], notes):
        bad = _noisy_channels(cut, bad, settings) | bad
        session = _join(cut, bad, affected, settings)
        notes += _bridges(cut, session)
        if screen:
            notes += _screen(cut, session, settings)
        return session, notes + _channel_notes(session, bad, settings)
    return None, notes


def _noisy_channels(cut: list[tuple[Signal, np.ndarray]], bad: Mapping[str, Said], settings: Eeg) -> dict[str, Said]:
    """Over all of the session's runs, apart from those that a reviewer approved."""
    references = {signal.reference for signal, _ in cut}
    approved = {name for signal, _ in cut for name in signal.approved_channels}
    names = [name for name in settings.channels if name not in bad and name not in references]
    noisy = broadband_faults(_joined(cut, names), names, cut[0][0].rate_hz, settings)
    return {name: fault for name, fault in noisy.items() if name not in approved}


def _channel_notes(session: Session, bad: Mapping[str, Said], settings: Eeg) -> list[Note]:
    notes = []
    for name, fault in bad.items():
        may_be_reference = fault.is_a(messages.FLAT) and not settings.recorded_reference
        reason = (messages.FLAT_CHANNEL if may_be_reference else messages.BAD_CHANNEL)(fault=fault)
        notes.append(Note(session.participant_id, session.session, messages.CHANNEL(name=name), reason, "channel"))
    if settings.reference == "average" and len(session.good_channels) < FEW_FOR_AVERAGE:
        reason = messages.SMALL_AVERAGE(count=len(session.good_channels), setting=settings.name_of("reference"))
        notes.append(Note(session.participant_id, session.session, messages.REFERENCE(), reason, "warning"))
    return notes


def _joined(cut: list[tuple[Signal, np.ndarray]], names: list[str]) -> np.ndarray:
    return np.concatenate([trials[:, [signal.channels.index(name) for name in names]] for signal, trials in cut])


def _bridges(cut: list[tuple[Signal, np.ndarray]], session: Session) -> list[Note]:
    good, pairs = session.good_channels, []
    for signal, trials in cut:
        pairs += bridged_pairs(trials[:, [signal.channels.index(name) for name in good]], good)
    return [
        Note(
            session.participant_id,
            session.session,
            messages.CHANNEL_PAIR(first=a, second=b),
            messages.BRIDGED(),
            "warning",
        )
        for a, b in dict.fromkeys(pairs)
    ]


def _screen(cut: list[tuple[Signal, np.ndarray]], session: Session, settings: Eeg) -> list[Note]:
    """On the channels as recorded, since an average makes the covariance singular."""
    names = [name for name in session.good_channels if name not in {signal.reference for signal, _ in cut}]
    unfiltered = np.concatenate([cut_from(signal.pick(names), signal, settings) for signal, _ in cut])
    filtered = _joined(cut, names)
    causes = unclean_causes(unfiltered, filtered, session.start_s, session.rate_hz, settings)
    session.causes = ["" if index in session.approved else cause for index, cause in enumerate(causes)]
    unclean = int((~session.is_clean).sum())
    found = [messages.CAUSES[cause]() for cause in sorted({*session.causes} - {""})]
    reason = messages.MANY_UNCLEAN(count=unclean, total=len(session.causes), causes=found)
    is_many = unclean > settings.max_unclean_share * len(session.causes)
    return (
        [Note(session.participant_id, session.session, messages.UNCLEAN_TRIALS(), reason, "warning")] if is_many else []
    )


def share_reference(sessions: Sequence[Session], settings: Eeg) -> list[Note]:
    """One average for a person's visits, or a channel that is lost once would look like a change."""
    common = [name for name in settings.channels if all(name in session.good_channels for session in sessions)]
    changed = [session for session in sessions if len(session.good_channels) > len(common)]
    if settings.reference != "average" or not settings.shared_reference:
        return []
    notes = []
    for session in changed:
        lost = [name for name in session.good_channels if name not in common]
        if len(common) < FEW_FOR_AVERAGE:
            reason = messages.NO_SHARED_REFERENCE(lost=lost)
            notes.append(Note(session.participant_id, session.session, messages.REFERENCE(), reason, "warning"))
            continue
        session.data_uv = session.data_uv - session.only(common).data_uv.mean(axis=1, keepdims=True)
        reason = messages.SHARED_REFERENCE(lost=lost)
        notes.append(Note(session.participant_id, session.session, messages.REFERENCE(), reason, "channel"))
    return notes


def make_sessions(
    runs: Sequence[Run],
    tasks: Mapping[str, Sequence[str]],
    affected: str,
    visits: Sequence[str],
    settings: Eeg,
    notes: list[Note],
) -> Iterator[Session]:
    """All of one person's. Only the visits are held together in memory."""
    assessed = []
    for of_session in by_session(runs).values():
        session, left_out = make_session(of_session, tasks, affected, settings)
        notes += left_out
        if session and session.session in visits:
            assessed.append(session)
        elif session:
            yield session
    notes += share_reference(assessed, settings)
    yield from assessed


def _run_notes(signal: Signal) -> list[Note]:
    run = signal.run
    notes = [Note(run.participant_id, run.session, run.name, text, "warning") for text in signal.warnings]
    notes += applied_notes(run, signal.reviewed)
    if signal.blink_components:
        reason = messages.BLINKS_REMOVED(file=run.name, components=signal.blink_components)
        notes.append(Note(run.participant_id, run.session, messages.BLINKS(), reason, "channel"))
    for fault in dict.fromkeys(cue.fault for cue in signal.cues if cue.fault):
        trials = messages.TRIALS(numbers=[cue.number for cue in signal.cues if cue.fault == fault])
        reason = messages.TRIALS_LEFT_OUT(file=run.name, fault=fault)
        notes.append(Note(run.participant_id, run.session, trials, reason, "trial"))
    return notes


def _join(cut: list[tuple[Signal, np.ndarray]], bad: dict[str, Said], affected: str, settings: Eeg) -> Session:
    check_bad_share(bad, settings)
    count = sum(len(trials) for _, trials in cut)
    if count < settings.min_trials:
        raise RecordingError(messages.TOO_FEW_TRIALS(count=count, needed=settings.min_trials))
    channels = sorted(settings.channels, key=lambda name: site_order(site_of(name, affected)))
    good = [name for name in channels if name not in bad]
    trials = _joined(cut, good)
    if settings.reference == "average":
        trials = trials - trials.mean(axis=1, keepdims=True)
    data = np.full((count, len(channels), trials.shape[-1]), np.nan)
    data[:, [name in good for name in channels]] = trials
    first = cut[0][0]
    cues = [(signal.run.name, cue) for signal, _ in cut for cue in signal.usable]
    return Session(
        participant_id=first.run.participant_id,
        session=first.run.session,
        data_uv=data,
        rate_hz=first.rate_hz,
        start_s=trial_samples(first.rate_hz, settings)[0] / first.rate_hz,
        channels=channels,
        sites=[site_of(name, affected) for name in channels],
        files=[name for name, _ in cues],
        numbers=[cue.number for _, cue in cues],
        tasks=[cue.task for _, cue in cues],
        approved=[index for index, (_, cue) in enumerate(cues) if cue.is_approved],
    )
