"""`rehabflow check`: every problem of a study, and what it holds for each participant. It writes nothing."""

from collections.abc import Iterator
from pathlib import Path

from rehabflow.eeg.epochs import excluding, make_session, paretic_task
from rehabflow.errors import Problem, RecordingError, StudyError, listing
from rehabflow.io.events import label_counts
from rehabflow.io.read import read_run
from rehabflow.io.sweeps import holds_cut_sweeps, read_sweeps
from rehabflow.lfp.periods import find_channels, find_periods
from rehabflow.mep.measure import measure_runs
from rehabflow.notes import Note
from rehabflow.study.load import read_study
from rehabflow.study.model import Record, Run, Study


def check(folder: Path) -> None:
    """Raises StudyError, after printing what it found, when the study or any of its recordings is unusable."""
    study, problems = read_study(folder)
    files = "written by the workflow" if study.is_supplied else f"{len(study.runs)}"
    print(
        f"{study.name}: participants {len(study.participants)}; recordings {files}; visits"
        f" {listing(study.settings.visits)}"
    )
    notes = list(study.notes)
    for person in study.participants:
        print("\n  ".join(_participant(study, person, notes)))
    for note in dict.fromkeys(notes):
        where = ", ".join(filter(None, [note.participant_id, note.session]))
        if note.kind == "recording":
            problems.append(Problem(note.item, where, "not usable", note.reason))
        else:
            print(
                f"{'Warning' if note.kind == 'warning' else 'Left out'}: {', '.join(filter(None, [where, note.item]))}:"
                f" {note.reason}"
            )
    if problems:
        raise StudyError(problems)
    print("No problems found.")


def _values(record: Record) -> str:
    shown = {
        key: value
        for key, value in record.items()
        if value is not None and key not in ("participant_id", "visit", "session")
    }
    return (
        listing(
            (f"{key} {value:g}" if isinstance(value, float) else f"{key} {value}" for key, value in shown.items()), 100
        )
        if shown
        else "no values"
    )


def _participant(study: Study, person: Record, notes: list[Note]) -> Iterator[str]:
    name = person["participant_id"]
    yield f"{name}: {_values(person)}"
    yield from (f"{row['visit']}: {_values(row)}" for row in study.clinical if row["participant_id"] == name)
    for matrix, rows in study.ready_made.items():
        yield from (
            f"{matrix} features: {sum(value is not None for value in row.values()) - 1}"
            for row in rows
            if row["participant_id"] == name
        )
    for session in (row for row in study.sessions if row["participant_id"] == name):
        yield f"session {session['session']}: {_values(session)}"
        runs = [run for run in study.runs if (run.participant_id, run.session) == (name, session["session"])]
        if not study.is_supplied:
            yield from (f"  {run.name}: {_contents(run, study)}" for run in runs)
            for analysis in study.settings.analyses:
                read = {*study.read_by(analysis)}
                for modality, inspect in [("eeg", _trials), ("tms", _sweeps), ("lfp", _periods)]:
                    if own := [run for run in runs if run.modality == modality and run in read]:
                        yield from inspect(study, analysis, own, notes)


def _contents(run: Run, study: Study) -> str:
    try:
        if run.modality == "tms" and holds_cut_sweeps(run, study.settings.tms):
            sweeps = read_sweeps(run, study.settings.tms)
            return f"{sweeps.rate_hz:g} Hz, {len(sweeps.data_uv)} sweeps, pulse at {sweeps.stimulus_s:g} s"
        recording = read_run(run, getattr(study.settings, run.modality))
    except RecordingError:
        return "cannot be read"
    return (
        f"{recording.rate_hz:g} Hz, {len(recording.channels)} channels, {recording.duration_s:.4g} s; events"
        f" {label_counts(recording.events)}"
    )


def _trials(study: Study, analysis: str, runs: list[Run], notes: list[Note]) -> Iterator[str]:
    affected = study.affected(runs[0].participant_id)
    picks = getattr(study.settings, analysis if analysis in ("feedback", "tdcs", "gait") else "eeg").channels
    eeg = study.settings.eeg.model_copy(update={"channels": picks, "remove_blinks": False})
    # A missing side or cue is already among the problems; any cue then shows whether the file is sound.
    tasks = paretic_task(affected, eeg) if affected and analysis == "recovery" else {}
    session, left_out = make_session(runs, tasks or eeg.events, affected or "left", eeg)
    notes += left_out
    if session:
        yield f"  EEG for {analysis}: {len(session.tasks)} trials of {listing(sorted({*session.tasks}))}"


def _sweeps(study: Study, analysis: str, runs: list[Run], notes: list[Note]) -> Iterator[str]:
    meps = measure_runs(runs, study.affected(runs[0].participant_id) or "", study.settings.tms)
    notes += meps.notes
    for row in meps.hemispheres.itertuples():
        size = f", {row.amplitude_uv:.0f} µV at {row.latency_ms:.1f} ms" if row.present else ""
        yield f"  TMS of the {row.hemisphere} hemisphere: MEPs in {row.n_present} of {row.n_sweeps} sweeps{size}"


def _periods(study: Study, analysis: str, runs: list[Run], notes: list[Note]) -> Iterator[str]:
    for run in runs:
        with excluding([run], notes):
            recording, settings = read_run(run, study.settings.lfp), study.settings.lfp
            found, details = find_channels(recording.channels, settings), study.details[run.name]
            periods, warnings = find_periods(
                recording.duration_s, details["injection_s"], details["dyskinesia_s"], settings
            )
            notes += [Note(run.participant_id, run.session, run.name, text, "warning") for text in warnings]
            spans = [f"{start_s:g} to {stop_s:g} s" for start_s, stop_s in periods]
            yield f"  OFF {spans[0]}, ON {spans[1]}; channels found: {listing(found)}"
