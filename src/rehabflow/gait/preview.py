"""What `rehabflow check` shows of one participant: their own job."""

from collections.abc import Iterator

from rehabflow.core.notes import Note
from rehabflow.eeg.preview import trials_line
from rehabflow.gait.participant import ParticipantGait
from rehabflow.study.model import Run, Study


def preview(study: Study, sessions: list[list[Run]], notes: list[Note]) -> Iterator[tuple[str, str]]:
    results = ParticipantGait(study.details, study.settings.eeg, study.settings.gait)
    results.analyse(sessions)
    notes += results.notes
    for session, tasks in results.trials:
        yield session, trials_line("gait", tasks)
