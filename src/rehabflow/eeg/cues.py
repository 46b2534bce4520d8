"""A run's cues, and which of their trials cannot be used."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from rehabflow.core.errors import RecordingError
from rehabflow.core.language import listing
from rehabflow.io.events import SAME_EVENT_S, beyond_the_end, find_cues, matches, under_known_labels
from rehabflow.io.labels import apply_labels
from rehabflow.io.recording import Event, Recording
from rehabflow.study.model import Run
from rehabflow.study.settings import Eeg

OVERLAP_SLACK_S = 0.05


@dataclass
class Cue:
    """`number` counts the wanted cues of the file from 1. `fault` says why its trial is left out."""

    number: int
    onset_s: float
    task: str
    fault: str | None
    is_approved: bool = False  # a reviewer kept it, whatever the screens say


def wanted_events(recording: Recording, run: Run, tasks: Mapping[str, Sequence[str]], settings: Eeg) -> list[Event]:
    """The cues of `tasks`. The recording's events get the labels of the settings, and it gets any warnings."""
    labels = [label for own in settings.events.values() for label in own]
    known = [*labels, *settings.rejected_events, *settings.unlabelled_events]
    recording.events = under_known_labels(recording.events, known, has_one_task=len(settings.events) == 1)
    recording.events = apply_labels(recording.events, run.labels, settings)
    events, repeats = find_cues(recording.events, [label for own in tasks.values() for label in own], "eeg.events")
    _check_stored(recording, settings)
    warnings = recording.warnings
    if repeats:
        warnings.append(f"{repeats} cues repeat another within 50 ms, and count once.")
    if max(run.bad_trials, default=0) > len(events):
        warnings.append(f"bad_trials names trial {max(run.bad_trials)}, but the file has {len(events)}.")
    warnings += beyond_the_end(events, recording.duration_s) + _overlaps(events, recording, settings)
    return events


def covers(stored_s: tuple[float, float], span_s: tuple[float, float], slack_s: float = 1e-6) -> bool:
    return stored_s[0] <= span_s[0] + slack_s and span_s[1] <= stored_s[1] + slack_s


def _check_stored(recording: Recording, settings: Eeg) -> None:
    stored_s, needed_s = recording.stored_s, settings.trial_s
    if stored_s and not covers(stored_s, needed_s, 0.5 / recording.rate_hz):
        raise RecordingError(
            f"Its trials are stored from {stored_s[0]:.3g} to {stored_s[1]:.3g} s around the cue, and the analysis"
            f" needs {needed_s[0]:g} to {needed_s[1]:g} s. Put eeg.rest_s and {settings.name_of('task_s')} inside the"
            " trials, or cut longer ones."
        )


def _overlaps(cues: Sequence[Event], recording: Recording, settings: Eeg) -> list[str]:
    """Of a trial with the task before it, whichever hand that was for."""
    active = [label for task in settings.active_tasks for label in settings.events[task]]
    earlier_s = np.array([event.onset_s for event in recording.events if matches(event.label, active)])
    since_s = np.array([[cue.onset_s] for cue in cues if matches(cue.label, active)]).reshape(-1, 1) - earlier_s
    since_s = np.where(since_s > SAME_EVENT_S, since_s, np.inf).min(axis=1, initial=np.inf)
    if recording.stored_s or not len(since_s):
        return []
    task_end_s = settings.task_s[1] - OVERLAP_SLACK_S
    if since_s.min() < task_end_s:
        return [
            "Some cues come before the last one's task window ends, so trials overlap, and so may eeg.rest_s. Check"
            f" eeg.events and {settings.name_of('task_s')}."
        ]
    if count := np.sum(since_s + settings.rest_s[0] < task_end_s):
        return [
            f"In {count} of {len(since_s)} trials, rest starts inside the task before it: cues are as little as"
            f" {since_s.min():.3g} s apart. That hides ERD. Shorten eeg.rest_s."
        ]
    return []


def judged_cues(
    events: Sequence[Event], recording: Recording, run: Run, tasks: Mapping[str, Sequence[str]], settings: Eeg
) -> list[Cue]:
    cues = []
    for number, event in enumerate(events, 1):
        task = next(task for task, own in tasks.items() if matches(event.label, own))
        fault = "listed in bad_trials" if number in run.bad_trials else _trial_fault(event, recording, settings)
        cues.append(Cue(number, event.onset_s, task, fault))
    return cues


def _trial_fault(cue: Event, recording: Recording, settings: Eeg) -> str | None:
    start_s, stop_s = (cue.onset_s + time_s for time_s in settings.trial_s)
    slack_s = 0.5 / recording.rate_hz
    if start_s < -slack_s or stop_s > recording.duration_s + slack_s:
        return "not wholly inside the recording"
    if gap := recording.gap_in(start_s, stop_s):
        return f"touches {gap.reason}"
    if _is_rejected(cue, recording.events, settings):
        return "marked as rejected in the file"
    together = [event.label for event in recording.events if abs(event.onset_s - cue.onset_s) <= SAME_EVENT_S]
    own = {task for task, labels in settings.events.items() if matches(cue.label, labels)}
    rivals = [
        task
        for task, labels in settings.events.items()
        if task not in own and any(matches(label, labels) for label in together)
    ]
    if {*rivals} - {"task"} and own != {"task"}:
        return f"its cue is simultaneous with one for {listing(rivals)}"
    return None


def _is_rejected(cue: Event, events: Sequence[Event], settings: Eeg) -> bool:
    """Whether a rejection mark lies between the cue before this one, of any task, and this one."""
    if not settings.rejected_events:
        return False
    earlier = [event for event in events if event.onset_s <= cue.onset_s + SAME_EVENT_S]
    marks_s = [event.onset_s for event in earlier if matches(event.label, settings.rejected_events)]
    if not marks_s:
        return False
    start_s, stop_s = max(marks_s) - SAME_EVENT_S, cue.onset_s - SAME_EVENT_S
    labels = [label for own in settings.events.values() for label in own]
    return not any(start_s <= event.onset_s < stop_s and matches(event.label, labels) for event in earlier)
