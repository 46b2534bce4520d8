"""What the dyskinesia analysis needs of a study."""

from collections import Counter
from collections.abc import Iterator

from rehabflow.core.errors import Problem
from rehabflow.study.model import Study


def problems(study: Study) -> Iterator[Problem]:
    surgeries = Counter((run.participant_id, run.session) for run in study.read_by("dyskinesia"))
    if surgeries and not study.settings.lfp.channels:
        yield study.problem("lfp.channels", "no channel is named", "Write `channels: {left: NAME, right: NAME}`.")
    for participant, session in (key for key, count in surgeries.items() if count > 1):
        fault = f"{participant} has several lfp files in the session {session}"
        remedy = "OFF and ON must be in one file: give each file its own session."
        yield Problem("recordings", "column session", fault, remedy)
