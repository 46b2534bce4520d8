"""What ERD/ERS and coherence need of a study."""

from collections.abc import Iterator

from rehabflow.core.errors import Problem
from rehabflow.study.model import Study


def problems(study: Study) -> Iterator[Problem]:
    events, recorded = study.settings.eeg.events, {*study.recorded("eeg")}
    hands = {row["paretic_hand"] for row in study.participants if row["participant_id"] in recorded}
    for hand in sorted(hands - {None, *events} if "task" not in events else []):
        remedy = "Give `task: [label]`, or `left: [label]` and `right: [label]`."
        yield study.problem("eeg.events", f"there is no cue for a paretic {hand} hand", remedy)
