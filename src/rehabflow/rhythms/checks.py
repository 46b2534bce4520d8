"""What ERD/ERS and coherence need of a study."""

from collections.abc import Iterator

from rehabflow.core.errors import Problem
from rehabflow.core.notes import Note
from rehabflow.core.sites import site_of, site_pairs
from rehabflow.rhythms import messages
from rehabflow.study.model import Study


def problems(study: Study) -> Iterator[Problem]:
    events, recorded = study.settings.eeg.events, {*study.recorded("eeg")}
    hands = {row["paretic_hand"] for row in study.participants if row["participant_id"] in recorded}
    if "task" in events:
        return
    for hand in sorted(hands - {None, *events}):
        remedy = "Give `task: [label]`, or `left: [label]` and `right: [label]`."
        yield study.problem("eeg.events", f"there is no cue for a paretic {hand} hand", remedy)


def remarks(study: Study) -> Iterator[Note]:
    sites = [site_of(name, "left") for name in study.settings.eeg.channels]
    if study.recorded("eeg") and not site_pairs(sites, study.settings.coherence.regions):
        reason = messages.NO_PAIRS(regions=study.settings.coherence.regions)
        yield Note(None, None, messages.COHERENCE(), reason, "analysis")
