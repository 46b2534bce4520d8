"""The paragraph of the methods on a reviewer's verdicts."""

from collections import Counter

from rehabflow.core.language import Nn_, say, say_n
from rehabflow.core.notes import Note
from rehabflow.tables import notes_in
from rehabflow.writing.blocks import Material

MOVED = "moved"  # stands for any time that a reviewer gave an onset
COUNTS = {  # by the kind and verdict of a row of review.tsv
    ("channel", "bad"): Nn_("{n} channel marked bad", "{n} channels marked bad"),
    ("channel", "good"): Nn_("{n} channel marked good", "{n} channels marked good"),
    ("onset", MOVED): Nn_("{n} onset moved", "{n} onsets moved"),
    ("onset", "none"): Nn_("{n} onset removed", "{n} onsets removed"),
    ("status", "negative"): Nn_("{n} status set to negative", "{n} statuses set to negative"),
    ("status", "positive"): Nn_("{n} status set to positive", "{n} statuses set to positive"),
    ("sweep", "keep"): Nn_("{n} sweep kept", "{n} sweeps kept"),
    ("sweep", "reject"): Nn_("{n} sweep rejected", "{n} sweeps rejected"),
    ("trial", "keep"): Nn_("{n} trial kept", "{n} trials kept"),
    ("trial", "reject"): Nn_("{n} trial rejected", "{n} trials rejected"),
}


def review_methods(material: Material) -> list[str]:
    if not material.has("reviewed"):
        return []
    notes = notes_in(material.tables["reviewed"], "review")
    counts = Counter(map(_kind_and_verdict, notes))
    overruled = say_n(
        "A reviewer's verdicts overruled the automatic ones in {n} participant: {counts}.",
        "A reviewer's verdicts overruled the automatic ones in {n} participants: {counts}.",
        len({note.participant_id for note in notes}),
        counts=[say_n(*COUNTS[key], number) for key, number in sorted(counts.items())],
    )
    return [" ".join([overruled, say("The review page hides visit and group unless it is asked to show them.")])]


def _kind_and_verdict(note: Note) -> tuple[str, str]:
    """Both as review.tsv spells them."""
    kind, verdict = str(note.item), str(note.reason.fields["verdict"])
    return kind, MOVED if kind == "onset" and verdict != "none" else verdict
