"""Cues whose class is in a separate file, as in the evaluation sessions of BCI Competition IV."""

from pathlib import Path

import numpy as np

from rehabflow.core.errors import RecordingError
from rehabflow.io import matlab, messages
from rehabflow.io.events import matches
from rehabflow.io.recording import Event
from rehabflow.io.text import as_numbers, delimiter_of, read_cells, read_lines
from rehabflow.study.settings import Eeg


def apply_labels(events: list[Event], path: Path | None, settings: Eeg) -> list[Event]:
    """Give each unlabelled cue the label of its class. The file numbers classes from 1, in the order of eeg.events."""
    unlabelled = sorted(event for event in events if matches(event.label, settings.unlabelled_events))
    if not unlabelled:
        return events
    if not path:
        raise RecordingError(messages.NO_LABEL_FILE(n=len(unlabelled)))
    classes, labels = _read_classes(path), [names[0] for names in settings.events.values()]
    if len(classes) != len(unlabelled) or not np.isin(classes, range(1, len(labels) + 1)).all():
        raise RecordingError(
            messages.LABELS_DO_NOT_FIT(
                file=path.name,
                labels=len(classes),
                classes=[f"{number:g}" for number in np.unique(classes)],
                cues=len(unlabelled),
                last_class=len(labels),
            )
        )
    relabelled = [
        Event(event.onset_s, labels[int(number) - 1]) for event, number in zip(unlabelled, classes, strict=True)
    ]
    return [event for event in events if event not in unlabelled] + relabelled


def _read_classes(path: Path) -> np.ndarray:
    if path.suffix.lower() not in matlab.ARRAY_ENDINGS:
        lines = read_lines(path)
        return as_numbers(read_cells(lines, delimiter_of("".join(lines[:1])), messages.LIST_OF_NUMBERS())).ravel()
    variables = matlab.read_variables(path)
    name = next(iter(variables)) if len(variables) == 1 else "classlabel"
    return matlab.numbers(matlab.variable(variables, name), name).ravel()
