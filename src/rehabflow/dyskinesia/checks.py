"""What the dyskinesia analysis needs of a study."""

from collections.abc import Iterator

from rehabflow.core.errors import Problem
from rehabflow.core.language import listing
from rehabflow.dyskinesia.files import comparisons
from rehabflow.study.model import Study


def problems(study: Study) -> Iterator[Problem]:
    people = study.recorded("lfp", "dyskinesia")
    if people and not study.settings.lfp.channels:
        yield study.problem("lfp.channels", "no channel is named", "Write `channels: {left: NAME, right: NAME}`.")
    for person in people:
        if left := comparisons(study.runs_of(person, "lfp"), study.details)[1]:
            fault = f"it is not clear which of {person}'s lfp files to compare: {listing(run.name for run in left)}"
            remedy = "A session has one file that holds both states, or two whose `condition` is off and on."
            yield Problem("recordings", "column condition", fault, remedy)
