"""BIOPAC AcqKnowledge files, through bioread."""

import re
from pathlib import Path

import numpy as np
from bioread.reader import Reader

from rehabflow.core.errors import RecordingError
from rehabflow.io import messages
from rehabflow.io.recording import Event, Recording, parsing
from rehabflow.io.triggers import read_trigger_channel
from rehabflow.io.units import Units
from rehabflow.study.fields import FileSettings


def read_biopac(path: Path, settings: FileSettings) -> Recording:
    """Samples stay in their stored type until they are fetched."""
    with parsing("BIOPAC .acq"):
        reader = Reader.read(str(path))
    if reader.datafile is None:
        raise RecordingError(messages.NOT_BIOPAC())
    if path.stat().st_size < reader.data_start_offset + reader.data_length or not all(
        c.loaded for c in reader.datafile.channels
    ):
        raise RecordingError(messages.CUT_SAMPLES())
    channels, rate_hz = reader.datafile.channels, float(reader.datafile.samples_per_second)
    length = max(channel.point_count * channel.frequency_divider for channel in channels)

    def fetch(picks: list[int], start: int, stop: int) -> np.ndarray:
        rows = [
            channels[pick].raw_data[start:stop] * float(channels[pick].raw_scale_factor) + channels[pick].raw_offset
            for pick in picks
        ]
        # A slower channel may end one sample early.
        return np.array([np.pad(row, (0, stop - start - len(row)), mode="edge") for row in rows])

    recording = Recording(
        [channel.name.strip() for channel in channels],
        rate_hz,
        min(length, *((channel.point_count + 1) * channel.frequency_divider for channel in channels)),
        fetch,
        Units([channel.units.strip() or None for channel in channels], settings.unit),
        [rate_hz / channel.frequency_divider for channel in channels],
    )
    for marker in reader.datafile.event_markers or []:
        time_s, text = marker.sample_index / rate_hz, marker.text.strip()
        # Recording was resumed here. Older versions give such a marker no type, only its default text.
        if marker.type_code == "apnd" or (marker.type_code is None and re.fullmatch(r"Segment \d+(,.*)?", text)):
            recording.add_break(time_s)
        if marker.type_code != "apnd":
            recording.events.append(Event(time_s, text or marker.type))
    trigger = recording.find(settings.trigger_channel)
    step = channels[recording.channels.index(trigger)].raw_scale_factor if trigger else 0
    read_trigger_channel(recording, settings.trigger_channel, 0 if step == 1 else abs(step))
    return recording
