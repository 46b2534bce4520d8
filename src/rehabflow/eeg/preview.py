"""A session's trials as one line of `rehabflow check`."""

from collections.abc import Iterator, Mapping, Sequence

from rehabflow.core.errors import listing
from rehabflow.core.notes import Note
from rehabflow.eeg.epochs import make_session
from rehabflow.study.model import Run
from rehabflow.study.settings import Eeg


def trials_found(
    analysis: str,
    runs: Sequence[Run],
    tasks: Mapping[str, Sequence[str]],
    eeg: Eeg,
    channels: Sequence[str],
    notes: list[Note],
) -> Iterator[str]:
    own = eeg.model_copy(update={"channels": channels, "remove_blinks": False})
    session, left_out = make_session(runs, tasks, "left", own)
    notes += left_out
    if session:
        yield f"EEG for {analysis}: {len(session.tasks)} trials of {listing(sorted({*session.tasks}))}"
