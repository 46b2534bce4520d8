"""Placing events by the samples' own time stamps, which jitter, drift and jump."""

from collections.abc import Sequence

import numpy as np

from rehabflow.core.errors import RecordingError
from rehabflow.core.robust import robust_sd
from rehabflow.io import messages
from rehabflow.io.events import add_annotation
from rehabflow.io.recording import Event, Recording

BLOCK_S = 0.5  # over which jitter averages out
JITTER_SD = 6
RATE_TOLERANCE = 0.02


def find_jumps(stamps_s: np.ndarray, rate_hz: float) -> list[int]:
    """The samples that follow lost ones. After a loss the clock stays ahead of the count; after jitter it does not."""
    lead = (stamps_s - stamps_s[0]) * rate_hz - np.arange(len(stamps_s))
    width = int(np.clip(len(lead) // 4, 1, max(round(BLOCK_S * rate_hz), 1)))
    levels = np.median(lead[: len(lead) // width * width].reshape(-1, width), axis=1)
    levels = np.concatenate([levels[:1], levels, levels[-1:]])
    rises = levels[2:] - levels[:-2]
    rises -= np.median(rises)
    limit = max(JITTER_SD * robust_sd(rises), 1.5)
    if (rises < -max(limit, BLOCK_S * rate_hz)).any():
        raise RecordingError(messages.STAMPS_BACKWARDS())
    steps = np.diff(lead, prepend=lead[0])
    jumps = {*np.flatnonzero(steps > max(limit, BLOCK_S * rate_hz)).tolist()}
    for block in np.flatnonzero(rises > limit).tolist():
        first = max(block - 1, 0) * width
        jumps.add(int(first + np.argmax(steps[first : (block + 2) * width])))
    return sorted(jumps - {0})


def steady(stamps_s: np.ndarray, jumps: list[int]) -> tuple[np.ndarray, float]:
    """The stamps as a straight line between jumps, and the rate that they show."""
    parts = np.split(stamps_s - stamps_s[0], jumps)
    counts = [np.arange(len(part)) - (len(part) - 1) / 2 for part in parts]
    spread = sum(count @ count for count in counts)
    step_s = sum(count @ part for count, part in zip(counts, parts, strict=True)) / spread if spread else 0
    lines = [np.median(part - step_s * count) + step_s * count for count, part in zip(counts, parts, strict=True)]
    return stamps_s[0] + np.maximum.accumulate(np.concatenate(lines)), 1 / float(step_s) if step_s > 0 else np.inf


def place_events(recording: Recording, stamps_s: np.ndarray, events: Sequence[Event]) -> Recording:
    """Add events that are timed by the samples' own clock, and a break wherever that clock jumps."""
    if not np.isfinite(stamps_s).all():
        raise RecordingError(messages.STAMPS_MISSING())
    jumps = find_jumps(stamps_s, recording.rate_hz)
    stamps_s, shown_hz = steady(stamps_s, jumps)
    if abs(shown_hz / recording.rate_hz - 1) > RATE_TOLERANCE:
        raise RecordingError(messages.STAMPS_GIVE_OTHER_RATE(given_hz=recording.rate_hz, shown_hz=shown_hz))
    for sample in jumps:
        recording.add_break(sample / recording.rate_hz)
    onsets_s = np.array([event.onset_s for event in events])
    samples = np.interp(onsets_s, stamps_s, np.arange(len(stamps_s)))
    placed_s = samples / recording.rate_hz + onsets_s - np.clip(onsets_s, stamps_s[0], stamps_s[-1])
    for event, onset_s in zip(events, placed_s.round(9), strict=True):
        add_annotation(recording, event._replace(onset_s=float(onset_s)), 0)
    return recording
