"""What was left out of an analysis, or needs a second look."""

from typing import Literal, NamedTuple

Kind = Literal["recording", "channel", "trial", "sweep", "sheet", "feature", "participant", "analysis", "warning"]


class Note(NamedTuple):
    """A row of `exclusions.tsv`, or of `warnings.tsv` when its kind is `warning`."""

    participant_id: str | None
    session: str | None
    item: str
    reason: str
    kind: Kind
