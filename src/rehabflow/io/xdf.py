"""Lab Streaming Layer's XDF, through pyxdf: one stream of signals, and every stream of markers."""

import logging
from logging.handlers import BufferingHandler
from pathlib import Path
from typing import Any

import numpy as np
import pyxdf

from rehabflow.core.errors import RecordingError
from rehabflow.core.voltage import microvolts_in
from rehabflow.io import messages
from rehabflow.io.clock import place_events
from rehabflow.io.events import label_text
from rehabflow.io.from_arrays import from_array
from rehabflow.io.recording import Event, Recording, parsing
from rehabflow.io.units import Units
from rehabflow.study.fields import FileSettings

SIGNAL_TYPES = ("eeg", "emg", "exg")
MARKER_TYPES = ("marker", "markers", "event", "events", "trigger", "triggers", "stim")


def read_xdf(path: Path, settings: FileSettings) -> Recording:
    errors, logger = BufferingHandler(1000), logging.getLogger("pyxdf")
    errors.setLevel(logging.ERROR)  # pyxdf skips what is damaged, and only logs that it did
    logger.addHandler(errors)
    try:
        # pyxdf's smoothing would space markers evenly if they declare a rate, and spread a short dropout over the run.
        with parsing("XDF"):
            streams, _ = pyxdf.load_xdf(path, dejitter_timestamps=False)
    finally:
        logger.removeHandler(errors)
    if errors.buffer:
        raise RecordingError(messages.DAMAGED_BLOCK())

    markers = [stream for stream in streams if _holds_markers(stream)]
    signal = _signal_stream(
        [stream for stream in streams if all(stream is not other for other in markers)], settings.stream
    )
    data = np.asarray(signal["time_series"]).T
    described = _first(_first(signal["info"], "desc"), "channels").get("channel", [])
    described = described if len(described) == len(data) else [{}] * len(data)
    names = [_first(channel, "label") or str(number) for number, channel in enumerate(described, 1)]
    stated = [_first(channel, "unit") or None for channel in described]
    units = Units([unit if microvolts_in(unit) else None for unit in stated], settings.unit)
    recording = from_array(data, names, _rate(signal), units, settings.trigger_channel)
    place_events(recording, signal["time_stamps"], [event for stream in markers for event in _events(stream)])
    if "footer" not in signal:
        recording.warnings.append(messages.NOT_CLOSED())
    return recording


def _holds_markers(stream: dict[str, Any]) -> bool:
    is_text = _field(stream, "channel_format") == "string"
    return is_text or not _rate(stream) or _field(stream, "type").lower() in MARKER_TYPES


def _events(stream: dict[str, Any]) -> list[Event]:
    """Each sample is an event, unless the stream is sampled like a signal: then each step of it is."""
    stamps_s, values = stream["time_stamps"], [sample[0] for sample in stream["time_series"]]
    is_numbers = _field(stream, "channel_format") != "string"
    if is_numbers and _rate(stream) and len(values) > 100 and len(values) > 20 * np.ptp(stamps_s):
        line = from_array(np.array([values], float), ["line"], _rate(stream), Units([None], None), "line")
        return [event._replace(onset_s=stamps_s[round(event.onset_s * line.rate_hz)]) for event in line.events]
    return [Event(float(stamp), label_text(value)) for stamp, value in zip(stamps_s, values, strict=True)]


def _first(node: Any, key: str) -> Any:
    """pyxdf gives every XML element as a list."""
    return (node.get(key) or [None])[0] or {}


def _field(stream: dict[str, Any], key: str) -> str:
    return str(_first(stream["info"], key) or "")


def _rate(stream: dict[str, Any]) -> float:
    return float(_field(stream, "nominal_srate") or 0)


def _signal_stream(streams: list[dict[str, Any]], name: str | None) -> dict[str, Any]:
    typed = [stream for stream in streams if _field(stream, "type").lower() in SIGNAL_TYPES]
    found = [stream for stream in streams if _field(stream, "name") == name] if name else typed or streams
    if len(found) != 1:
        raise RecordingError(messages.WHICH_STREAM(streams=[_field(stream, "name") for stream in streams]))
    return found[0]
