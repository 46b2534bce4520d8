"""What was left out of an analysis, or needs a second look."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal, NamedTuple

from rehabflow.core.errors import Skipped

Kind = Literal[
    "recording", "channel", "trial", "sweep", "sheet", "feature", "participant", "analysis", "warning", "review"
]


class Note(NamedTuple):
    """A row of `exclusions.tsv`; or by its kind, of `warnings.tsv` or `reviewed.tsv`."""

    participant_id: str | None
    session: str | None
    item: str
    reason: str
    kind: Kind


@contextmanager
def skipping(notes: list[Note], participant_id: str | None, session: str | None, item: str) -> Iterator[None]:
    """Turn Skipped into a note."""
    try:
        yield
    except Skipped as error:
        notes.append(Note(participant_id, session, item, f"Skipped: {error}.", "analysis"))
