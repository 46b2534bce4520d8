"""What `rehabflow check` shows of one session."""

from collections.abc import Iterator

from rehabflow.core.notes import Note
from rehabflow.eeg.preview import trials_found
from rehabflow.study.model import Run, Study


def preview(study: Study, runs: list[Run], notes: list[Note]) -> Iterator[str]:
    eeg = study.settings.eeg
    return trials_found("gait", runs, eeg.events, eeg, study.settings.gait.channels, notes)
