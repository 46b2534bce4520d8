"""What `rehabflow check` shows of one participant: their own job, up to the trials."""

from collections.abc import Iterator

from rehabflow.core.notes import Note
from rehabflow.eeg.epochs import make_session, paretic_task
from rehabflow.eeg.preview import trials_line
from rehabflow.study.model import Run, Study


def preview(study: Study, sessions: list[list[Run]], notes: list[Note]) -> Iterator[tuple[str, str]]:
    affected, eeg = study.affected(sessions[0][0].participant_id), study.settings.eeg
    # A missing side or cue is already among the problems; any cue then shows whether the file is sound.
    tasks = (paretic_task(affected, eeg) if affected else {}) or eeg.events
    for runs in sessions:
        session, left_out = make_session(runs, tasks, affected or "left", eeg)
        notes += left_out
        if session:
            yield session.session, trials_line("recovery", session.tasks)
