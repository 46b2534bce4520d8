"""Which files make one comparison: a single recording that holds OFF and ON, or one file of each."""

from collections.abc import Mapping, Sequence
from typing import Any

from rehabflow.study.model import Run
from rehabflow.study.text import fold

STATES = ["off", "on"]
Details = Mapping[str, Mapping[str, Any]]


def state_of(*texts: str | None) -> str | None:
    """From the first of these that names one: `OFF`, `med on`."""
    for text in filter(None, texts):
        if len(named := [state for state in STATES if state in fold(text).split("_")]) == 1:
            return named[0]
    return None


def comparisons(runs: Sequence[Run], details: Details) -> tuple[list[list[Run]], list[Run]]:
    """Of one participant: each comparison's files, OFF first; and the files that have no partner."""
    states = {run: state_of(details[run.name].get("condition"), run.session) or "" for run in runs}
    found, left = [], []
    for session in dict.fromkeys(run.session for run in runs):
        files = sorted((run for run in runs if run.session == session), key=states.__getitem__)
        holds_both = len(files) == 1 and (not states[files[0]] or details[files[0].name]["injection_s"] is not None)
        if holds_both or [states[run] for run in files] == STATES:
            found.append(files)
        else:
            left += files
    left.sort(key=states.__getitem__)
    return ([*found, left], []) if [states[run] for run in left] == STATES else (found, left)
