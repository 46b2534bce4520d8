"""What `rehabflow check` shows of one participant: their own job, up to the fitting of the decoders."""

from collections.abc import Iterator

from rehabflow.core.notes import Note
from rehabflow.decoding.folds import session_splits
from rehabflow.decoding.participant import ParticipantDecoding
from rehabflow.eeg.preview import trials_line
from rehabflow.study.model import Run, Study


def preview(study: Study, sessions: list[list[Run]], notes: list[Note]) -> Iterator[tuple[str, str]]:
    settings = study.settings
    results = ParticipantDecoding(
        study.affected(sessions[0][0].participant_id), settings.eeg, settings.decoding, settings.seed
    )
    for runs in sessions:
        results.add_session(runs)
    for examples in results.examples.values():
        list(session_splits(examples, settings.decoding, settings.seed, results.notes))
    notes += results.notes
    for session, counts in results.table("counts").groupby("session"):
        yield session, trials_line("decoding", list(counts.task.repeat(counts.n_trials)))
