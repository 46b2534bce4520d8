"""Events: finding them in a trigger channel, and choosing the ones that are cues."""

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from rehabflow.core.errors import RecordingError, listing
from rehabflow.io.recording import Event

SAME_EVENT_S = 0.05
MAX_CODES = 256


def label_text(value: object) -> str:
    """Codes are matched as text, so 769.0 is `769`."""
    if isinstance(value, float | np.floating) and float(value).is_integer():
        return str(int(value))
    return str(value).strip()


def trigger_events(values: np.ndarray, rate_hz: float) -> list[Event]:
    """An event at each step to a code other than 0. An analogue pulse has the code 1."""
    values = np.nan_to_num(values)
    codes = np.round(values)
    if np.abs(values - codes).max() > 0.01 or len(np.unique(codes)) > MAX_CODES:
        level = np.abs(values - np.median(values))
        codes = (level > level.max() / 2).astype(float)
    steps = np.flatnonzero(np.diff(codes)) + 1
    return [Event(sample / rate_hz, label_text(codes[sample])) for sample in steps if codes[sample]]


def matches(label: str, wanted: Iterable[str]) -> bool:
    """Whatever the case and spacing, and with or without BrainVision's type: `S1` is `Stimulus/S  1`."""
    bare = "".join(label.split()).casefold()
    return any("".join(text.split()).casefold() in (bare, bare.removeprefix("stimulus/")) for text in wanted)


def label_counts(events: Sequence[Event]) -> str:
    return listing(f"'{label}' ({count})" for label, count in sorted(Counter(event.label for event in events).items()))


def find_cues(events: Sequence[Event], wanted: Sequence[str], setting: str) -> tuple[list[Event], int]:
    """The wanted events in order, each once, and the number of repeats that were merged."""
    found = sorted(event for event in events if matches(event.label, wanted))
    if not found:
        raise RecordingError(
            f"No event is labelled {listing(repr(label) for label in wanted)}. "
            f"The file's labels are: {label_counts(events)}. Set {setting} to the right ones."
        )
    cues = found[:1]
    for event in found[1:]:
        if event.onset_s - cues[-1].onset_s > SAME_EVENT_S:
            cues.append(event)
    return cues, len(found) - len(cues)
