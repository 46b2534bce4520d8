"""Recordings from samples that are already in memory."""

from collections.abc import Sequence

import numpy as np

from rehabflow.io import messages
from rehabflow.io.edges import extended
from rehabflow.io.recording import Event, Gap, Recording
from rehabflow.io.triggers import read_trigger_channel
from rehabflow.io.units import Units

MARGIN_S = 4  # longer than half of any filter that is applied to a trial


def from_array(
    data: np.ndarray, channels: Sequence[str], rate_hz: float, units: Units, trigger_channel: str | None = None
) -> Recording:
    """`data` is channels x samples as stored."""
    names = [str(name).strip() for name in channels]
    recording = Recording(names, rate_hz, data.shape[1], lambda picks, start, stop: data[picks, start:stop], units)
    read_trigger_channel(recording, trigger_channel)
    return recording


def from_trials(
    trials: np.ndarray,
    channels: Sequence[str],
    rate_hz: float,
    cue_s: float,
    cues: Sequence[Sequence[Event]],
    units: Units,
) -> Recording:
    """Trials x channels x samples, laid end to end with margins, so that no filter mixes two.

    `cues` holds each trial's events, timed from its cue.
    """
    margin, length = round(MARGIN_S * rate_hz), trials.shape[-1]

    def fetch(picks: list[int], start: int, stop: int) -> np.ndarray:
        span = length + 2 * margin
        first = min(start // span, len(trials) - 1)
        wanted = trials[first : max(stop - 1, start) // span + 1]
        padded = [extended(np.asarray(trial[picks], float), rate_hz, margin) for trial in wanted]
        return np.hstack(padded)[:, start - first * span : stop - first * span]

    names = [str(name).strip() for name in channels]
    recording = Recording(names, rate_hz, len(trials) * (length + 2 * margin), fetch, units)
    recording.stored_s = (-cue_s, length / rate_hz - cue_s)
    for index, events in enumerate(cues):
        start_s = (index * (length + 2 * margin) + margin) / rate_hz
        recording.events += [event._replace(onset_s=start_s + cue_s + event.onset_s) for event in events]
        for edge_s in (start_s - margin / rate_hz, start_s + length / rate_hz):
            recording.gaps.append(Gap(edge_s, edge_s + margin / rate_hz, messages.STORED_EDGE()))
    return recording
