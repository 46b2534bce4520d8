"""What `rehabflow check` shows of one session."""

from collections.abc import Iterator

from rehabflow.core.notes import Note
from rehabflow.eeg.epochs import paretic_task
from rehabflow.eeg.preview import trials_found
from rehabflow.study.model import Run, Study


def preview(study: Study, runs: list[Run], notes: list[Note]) -> Iterator[str]:
    affected, eeg = study.affected(runs[0].participant_id), study.settings.eeg
    # A missing side or cue is already among the problems; any cue then shows whether the file is sound.
    tasks = paretic_task(affected, eeg) if affected else {}
    return trials_found("recovery", runs, tasks or eeg.events, eeg, eeg.channels, notes)
