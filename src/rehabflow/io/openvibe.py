"""OpenViBE's CSV (version 2), and the MATLAB files that its converter writes.

Neither states a unit; its drivers deliver microvolts, which `unit` can overrule.
"""

import re
from pathlib import Path
from typing import Any

import numpy as np

from rehabflow.core.errors import RecordingError
from rehabflow.io import messages
from rehabflow.io.clock import place_events
from rehabflow.io.events import label_text
from rehabflow.io.from_arrays import from_array
from rehabflow.io.matlab import arrange, names_in, numbers
from rehabflow.io.recording import Event, Recording
from rehabflow.io.text import as_numbers, delimiter_of, read_cells, read_lines
from rehabflow.io.units import Units
from rehabflow.study.fields import FileSettings

HEADER = re.compile(r"time:([\d.]+)\s*hz", re.IGNORECASE)
MATLAB_VARIABLES = {"samples", "sampleTime", "samplingFreq", "channelNames", "stims"}


def read_openvibe_csv(path: Path, settings: FileSettings) -> Recording:
    """The columns are time, epoch, the channels, and then the events' ids, dates and durations, joined by colons."""
    header, *lines = read_lines(path)
    delimiter = delimiter_of(header)
    names = [name.strip(' "') for name in header.split(delimiter)]
    end = names.index("Event Id") if "Event Id" in names else len(names)
    rate = HEADER.match(names[0])
    cells = read_cells(lines, delimiter, "OpenViBE CSV", range(end, len(names)))
    if not rate or cells.shape[1] != len(names):
        raise RecordingError(messages.COLUMNS_DIFFER(header=len(names), rows=cells.shape[1]))
    values = as_numbers(cells.iloc[:, :end])
    events = []
    has_events = end + 1 < len(names)
    marked_rows = cells.iloc[:, end : end + 2].dropna(how="all").itertuples() if has_events else []
    for row, codes, dates in marked_rows:
        try:
            pairs = zip(str(dates).replace(",", ".").split(":"), str(codes).split(":"), strict=True)
            events += [Event(float(date), code.strip()) for date, code in pairs]
        except ValueError:
            raise RecordingError(messages.BAD_EVENT_LINE(line=row + 2, codes=str(codes), dates=str(dates))) from None
    recording = from_array(
        values[:, 2:].T,
        names[2:end],
        float(rate[1]),
        Units([None] * (end - 2), settings.unit, "uV"),
        settings.trigger_channel,
    )
    return place_events(recording, values[:, 0], events)


def from_openvibe_variables(variables: dict[str, Any], settings: FileSettings) -> Recording:
    """`stims` has a row for each event: its time, its code and its duration."""
    names, stamps_s = names_in(variables["channelNames"]), numbers(variables["sampleTime"], "sampleTime").ravel()
    samples = numbers(variables["samples"], "samples")
    data = arrange(samples, ["samples", "channels"][: samples.ndim], ["channels", "samples"])
    stims = np.atleast_2d(numbers(variables["stims"], "stims"))
    if data.shape != (len(names), len(stamps_s)) or (stims.size and stims.shape[1] < 2):
        raise RecordingError(messages.SIZES_DIFFER())
    recording = from_array(
        data,
        names,
        float(variables["samplingFreq"]),
        Units([None] * len(names), settings.unit, "uV"),
        settings.trigger_channel,
    )
    return place_events(recording, stamps_s, [Event(row[0], label_text(row[1])) for row in stims if row.size])
