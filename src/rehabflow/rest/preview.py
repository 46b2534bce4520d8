"""What `rehabflow check` shows of one participant: their own job, without the halves."""

from collections.abc import Iterator

from rehabflow.core.notes import Note
from rehabflow.rest.participant import ParticipantRest
from rehabflow.study.model import Run, Study


def preview(study: Study, sessions: list[list[Run]], notes: list[Note]) -> Iterator[tuple[str, str]]:
    settings, affected = study.settings, study.affected(sessions[0][0].participant_id)
    results = ParticipantRest(affected or "left", settings.visits, settings.eeg, settings.rest)
    results.analyse([run for runs in sessions for run in runs])
    notes += results.notes
    for row in results.table("table").drop_duplicates(["session", "condition"]).itertuples():
        yield row.session, f"Resting EEG: {row.clean_s:g} s of clean signal"
