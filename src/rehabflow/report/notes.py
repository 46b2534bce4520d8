"""Notes as a report shows them: said again from their codes and fields."""

from collections.abc import Iterable

import pandas as pd

from rehabflow.core.language import N_, say_each
from rehabflow.core.messages import Said
from rehabflow.core.notes import Note
from rehabflow.writing.blocks import Table, table

HEADERS = {"participant_id": N_("Participant"), "session": N_("Session"), "item": N_("Item"), "reason": N_("Reason")}


def item_of(note: Note) -> str:
    return note.item.in_full() if isinstance(note.item, Said) else note.item


def table_of_notes(notes: Iterable[Note]) -> Table:
    rows = [(note.participant_id, note.session, item_of(note), note.reason.in_full()) for note in notes]
    return table(pd.DataFrame(rows, columns=list(HEADERS), dtype=object), say_each(HEADERS))
