"""What was left out of an analysis, or needs a second look."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, Literal, NamedTuple

from rehabflow.core.errors import Skipped
from rehabflow.core.language import ENGLISH, speaking
from rehabflow.core.messages import Said, restored, stored

Kind = Literal[
    "recording", "channel", "trial", "sweep", "sheet", "feature", "participant", "analysis", "warning", "review"
]


class Note(NamedTuple):
    """A row of `exclusions.tsv`; or by its kind, of `warnings.tsv` or `reviewed.tsv`."""

    participant_id: str | None
    session: str | None
    item: str  # a name from the study, such as a file's; or a Said, where it is words
    reason: Said
    kind: Kind

    def as_row(self) -> dict[str, Any]:
        fields = self.reason.stored_fields() | ({"item": stored(self.item)} if isinstance(self.item, Said) else {})
        with speaking(ENGLISH):
            remedy = self.reason.remedy() or None
        words = {"item": str(self.item), "reason": str(self.reason), "remedy": remedy}
        return self._asdict() | words | {"code": self.reason.code, "fields": json.dumps(fields, ensure_ascii=False)}

    @classmethod
    def from_row(cls, row: Mapping[str, Any], kind: Kind) -> "Note":
        who, session = (row[name] if isinstance(row[name], str) else None for name in ("participant_id", "session"))
        fields = json.loads(row["fields"])
        item = restored(fields.pop("item", row["item"]))
        return cls(who, session, item, restored({"code": row["code"], "fields": fields}), kind)


NOTE_TABLE = [*Note._fields, "code", "fields", "remedy"]


@contextmanager
def skipping(notes: list[Note], participant_id: str | None, session: str | None, item: str) -> Iterator[None]:
    """Turn Skipped into a note."""
    try:
        yield
    except Skipped as error:
        notes.append(Note(participant_id, session, item, error.said, "analysis"))
