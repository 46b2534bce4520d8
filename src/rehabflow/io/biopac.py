"""BIOPAC AcqKnowledge files, through bioread."""

from pathlib import Path

import numpy as np
from bioread.reader import Reader

from rehabflow.core.errors import RecordingError
from rehabflow.io.events import trigger_events
from rehabflow.io.recording import CUT_SHORT, Event, Gap, Recording, microvolts_in, parsing, scale_to_uv
from rehabflow.study.fields import FileSettings


def read_biopac(path: Path, settings: FileSettings) -> Recording:
    """Samples stay in their stored type until they are fetched. A slower channel is interpolated to the base rate."""
    with parsing("BIOPAC .acq"):
        reader = Reader.read(str(path))
    if reader.datafile is None:
        raise RecordingError("The file cannot be read as BIOPAC .acq. Copy or export it again.")
    if path.stat().st_size < reader.data_start_offset + reader.data_length or not all(
        c.loaded for c in reader.datafile.channels
    ):
        raise RecordingError(CUT_SHORT.format("it holds fewer samples than its header"))
    channels, rate_hz = reader.datafile.channels, float(reader.datafile.samples_per_second)
    length = max(channel.point_count * channel.frequency_divider for channel in channels)

    def stored(index: int, start: int, stop: int) -> np.ndarray:
        channel = channels[index]
        step, first = channel.frequency_divider, start // channel.frequency_divider
        values = (
            channel.raw_data[first : -(-stop // step) + (step > 1)] * float(channel.raw_scale_factor)
            + channel.raw_offset
        )
        return values if step == 1 else np.interp(np.arange(start, stop) / step - first, np.arange(len(values)), values)

    def fetch(picks: list[int], start: int, stop: int) -> np.ndarray:
        units = [channels[pick].units.strip() for pick in picks]
        scales = [microvolts_in(unit) or 1 if unit else scale_to_uv(None, settings.unit) for unit in units]
        return np.array([stored(pick, start, stop) * scale for pick, scale in zip(picks, scales, strict=True)])

    recording = Recording([channel.name.strip() for channel in channels], rate_hz, length, fetch)
    for marker in reader.datafile.event_markers or []:
        time_s = marker.sample_index / rate_hz
        if marker.type_code == "apnd":  # where recording was resumed
            recording.gaps.append(Gap(time_s, time_s, "a break in the recording"))
        else:
            recording.events.append(Event(time_s, marker.text.strip() or marker.type))
    if settings.trigger_channel in recording.channels:
        recording.events += trigger_events(
            stored(recording.channels.index(settings.trigger_channel), 0, length), rate_hz
        )
    return recording
