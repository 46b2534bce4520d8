"""The text files of the OpenBCI GUI, in microvolts. The older layouts have no row of column names."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from rehabflow.core.errors import RecordingError
from rehabflow.io import messages
from rehabflow.io.from_arrays import from_array
from rehabflow.io.recording import Recording
from rehabflow.io.text import as_numbers, delimiter_of, read_cells, read_lines
from rehabflow.io.triggers import add_trigger_events, read_trigger_channel
from rehabflow.io.units import Units
from rehabflow.study.fields import FileSettings

COUNTER_WRAP = 256  # the Cyton numbers its packets with one byte
PAUSE_S = 2  # the computer's time stamps come in bursts, so only a long step means a pause


def read_openbci(path: Path, settings: FileSettings) -> Recording:
    lines = read_lines(path)
    comments = " ".join(line for line in lines[:50] if line.startswith("%"))
    count, rate = (
        re.search(rf"{name}\s*=\s*(\d+(?:\.\d+)?)", comments, re.IGNORECASE)
        for name in ("Number of channels", "Sample Rate")
    )
    lines = [line for line in lines if not line.startswith("%")]
    if not rate or not lines:
        raise RecordingError(messages.NO_RATE_IN_HEADER())
    delimiter = delimiter_of(lines[0])
    header = [name.strip() for name in lines.pop(0).split(delimiter)] if lines[0].lower().startswith("sample") else []
    cells = read_cells(lines, delimiter, messages.OPENBCI_TEXT(), ragged=not count)
    channels = int(float(count[1])) if count else _board_size(cells)
    if cells.shape[1] <= channels or len(header) > cells.shape[1]:
        raise RecordingError(messages.TOO_FEW_COLUMNS(channels=channels, columns=cells.shape[1]))
    names = [f"EXG Channel {index}" for index in range(channels)]
    wanted = settings.trigger_channel if settings.trigger_channel in header else "Marker Channel"

    # A lost packet becomes a gap of its own length, so that later events stay in their place.
    places = _places(as_numbers(cells.iloc[:, :1])[:, 0])
    data = np.full((channels, places[-1] + 1), np.nan)
    data[:, places] = as_numbers(cells.iloc[:, 1 : 1 + channels]).T
    recording = from_array(data, names, float(rate[1]), Units(["uV"] * channels, settings.unit))
    if wanted in header:
        markers = as_numbers(cells[[header.index(wanted)]])[:, 0]
        held = markers[np.searchsorted(places, np.arange(data.shape[1]), "right") - 1]
        add_trigger_events(recording, held, recording.rate_hz)
    if settings.trigger_channel != wanted:
        read_trigger_channel(recording, settings.trigger_channel)
    if lost := data.shape[1] - len(places):
        recording.warnings.append(messages.LOST_SAMPLES(n=lost))
    clock = cells[header.index("Timestamp") if "Timestamp" in header else cells.columns[-1]]
    if clock.dtype.kind in "if" and clock.iloc[0] > 1e9:  # since 1970, in seconds or milliseconds
        steps_s = np.diff(clock) / (1000 if clock.iloc[0] > 1e11 else 1)
        for place in places[np.flatnonzero(steps_s > PAUSE_S) + 1]:
            recording.add_break(place / recording.rate_hz)
    return recording


def _board_size(cells: pd.DataFrame) -> int:
    """The oldest header does not say. The counter and the channels come first, then up to three of Aux, then times."""
    is_signal = [cells[name].dtype.kind in "if" and not cells[name].median() > 1e9 for name in cells.columns[1:]]
    return next((size for size in (16, 8) if sum(is_signal) >= size), 4)


def _places(counter: np.ndarray) -> np.ndarray:
    """Where each row belongs. The counter steps by 2 with the Daisy module; the Ganglion's is not used."""
    steps = np.diff(np.nan_to_num(counter)).astype(int) % COUNTER_WRAP
    usual = int(np.median(steps)) if len(steps) else 0
    if usual not in (1, 2) or not 200 < np.nanmax(counter) < COUNTER_WRAP:
        return np.arange(len(counter))
    return np.concatenate([[0], np.cumsum(np.maximum(steps // usual, 1))])
