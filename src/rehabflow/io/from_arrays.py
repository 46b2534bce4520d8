"""Recordings from samples that are already in memory."""

from collections.abc import Sequence

import numpy as np

from rehabflow.core.errors import RecordingError, listing
from rehabflow.io.events import trigger_events
from rehabflow.io.recording import Event, Gap, Recording, microvolts_in, scale_to_uv
from rehabflow.study.fields import FileSettings

BREAK_SAMPLES = 3  # a longer step between time stamps is a break, not jitter
MARGIN_S = 4  # longer than half of any filter that is applied to a trial


def from_array(
    data: np.ndarray, channels: Sequence[str], rate_hz: float, units: Sequence[str | None], settings: FileSettings
) -> Recording:
    """`data` is channels x samples as stored. A channel whose unit is not a voltage, such as g, is not scaled."""
    if not data.size or not 0 < rate_hz < np.inf:
        raise RecordingError("The file holds no samples, or no sampling rate. Export it again.")
    names = [str(name).strip() for name in channels]
    if len({*names}) < len(names):
        raise RecordingError(f"Channels share a name: {listing(names)}. Rename them in the file or the settings.")

    def fetch(picks: list[int], start: int, stop: int) -> np.ndarray:
        scales = [
            microvolts_in(units[pick]) or 1 if units[pick] else scale_to_uv(None, settings.unit) for pick in picks
        ]
        return data[picks, start:stop] * np.array(scales, float)[:, None]

    recording = Recording(names, rate_hz, data.shape[1], fetch)
    if settings.trigger_channel in names:
        recording.events += trigger_events(data[names.index(settings.trigger_channel)], rate_hz)
    return recording


def place_events(recording: Recording, stamps_s: np.ndarray, events: Sequence[Event]) -> Recording:
    """Add events that are timed by the samples' own clock, and a gap wherever that clock jumps."""
    steps = np.diff(stamps_s) * recording.rate_hz
    if not np.isfinite(stamps_s).all() or (steps < -1).any():
        raise RecordingError("Its time stamps run backwards, as overlapping epochs do. Export the continuous signal.")
    breaks = steps > BREAK_SAMPLES
    if len(steps) and (breaks.all() or abs(steps[~breaks].mean() - 1) > 0.02):
        raise RecordingError(
            f"The file states {recording.rate_hz:g} Hz, but its time stamps give {recording.rate_hz / steps.mean():.4g}"
            " Hz. Check the export."
        )
    for sample in np.flatnonzero(breaks) + 0.5:
        recording.gaps.append(Gap(sample / recording.rate_hz, sample / recording.rate_hz, "a break in the recording"))
    stamps_s = np.maximum.accumulate(stamps_s)
    for onset_s, label in events:
        outside_s = onset_s - np.clip(onset_s, stamps_s[0], stamps_s[-1])
        sample = np.interp(onset_s, stamps_s, np.arange(len(stamps_s)))
        recording.events.append(Event(float(sample / recording.rate_hz + outside_s), label))
    return recording


def from_trials(
    trials: np.ndarray,
    channels: Sequence[str],
    rate_hz: float,
    cue_s: float,
    labels: Sequence[str],
    settings: FileSettings,
) -> Recording:
    """Trials x channels x samples, laid end to end. Each is continued by reflection, so no filter mixes two."""
    margin, length = round(MARGIN_S * rate_hz), trials.shape[-1]
    padded = np.pad(trials, ((0, 0), (0, 0), (margin, margin)), mode="reflect", reflect_type="odd")
    recording = from_array(np.hstack(list(padded)), channels, rate_hz, [None] * len(channels), settings)
    recording.events = []
    for index, label in enumerate(labels):
        start_s = (index * padded.shape[-1] + margin) / rate_hz
        recording.events.append(Event(start_s + cue_s, label))
        for edge_s in (start_s - margin / rate_hz, start_s + length / rate_hz):
            recording.gaps.append(Gap(edge_s, edge_s + margin / rate_hz, "the edge of the stored trial"))
    return recording
