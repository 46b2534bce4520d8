"""Lab Streaming Layer's XDF, through pyxdf: one stream of signals, and every stream of markers."""

import logging
from logging.handlers import BufferingHandler
from pathlib import Path
from typing import Any

import numpy as np
import pyxdf

from rehabflow.core.errors import RecordingError, listing
from rehabflow.io.events import label_text
from rehabflow.io.from_arrays import from_array, place_events
from rehabflow.io.recording import CUT_SHORT, Event, Recording, microvolts_in, parsing
from rehabflow.study.fields import FileSettings

SIGNAL_TYPES = ("eeg", "emg", "exg")
BREAK_S = 0.25  # pyxdf smooths shorter steps away as jitter


def read_xdf(path: Path, settings: FileSettings) -> Recording:
    errors, logger = BufferingHandler(1000), logging.getLogger("pyxdf")
    errors.setLevel(logging.ERROR)  # pyxdf skips what is damaged, and only logs that it did
    logger.addHandler(errors)
    try:
        with parsing("XDF"):
            streams, _ = pyxdf.load_xdf(path, jitter_break_threshold_seconds=BREAK_S, jitter_break_threshold_samples=5)
    finally:
        logger.removeHandler(errors)
    if errors.buffer:
        raise RecordingError(CUT_SHORT.format("a block is damaged or incomplete"))

    markers = [stream for stream in streams if _field(stream, "channel_format") == "string" or not _rate(stream)]
    signal = _signal_stream(
        [stream for stream in streams if all(stream is not other for other in markers)], settings.stream
    )
    data = np.asarray(signal["time_series"]).T
    described = _first(_first(signal["info"], "desc"), "channels").get("channel", [])
    described = described if len(described) == len(data) else [{}] * len(data)
    names = [_first(channel, "label") or str(number) for number, channel in enumerate(described, 1)]
    units = [unit if microvolts_in(unit := _first(channel, "unit") or None) else None for channel in described]
    events = [
        Event(float(stamp), label_text(values[0]))
        for stream in markers
        for stamp, values in zip(stream["time_stamps"], stream["time_series"], strict=True)
    ]
    recording = place_events(from_array(data, names, _rate(signal), units, settings), signal["time_stamps"], events)
    if "footer" not in signal:
        recording.warnings.append("The recorder did not close this file, so it may end early.")
    return recording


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
        raise RecordingError(
            f"Set `stream` to the one to read. The file's signals are: {listing(_field(s, 'name') for s in streams)}."
        )
    return found[0]
