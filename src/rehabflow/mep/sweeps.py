"""EMG around each TMS pulse, from files of cut sweeps or from a continuous recording."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from rehabflow.core.errors import RecordingError, listing
from rehabflow.io import matlab
from rehabflow.io.events import UNLABELLED, beyond_the_end, find_cues, under_known_labels
from rehabflow.io.read import TEXT_ENDINGS, check_present, is_text_recording, read_run
from rehabflow.io.table import column_names
from rehabflow.io.text import read_matrix
from rehabflow.io.units import Units
from rehabflow.mep.settings import Tms
from rehabflow.study.model import Run

SIGNAL_FIELDS = ("interval", "start", "chaninfo.title", "chaninfo.units")


@dataclass
class Sweeps:
    """Sweeps x samples, in file order. A sweep that was not wholly recorded is NaN."""

    data_uv: np.ndarray
    rate_hz: float
    stimulus_s: float
    warnings: list[str] = field(default_factory=list)

    @property
    def times_ms(self) -> np.ndarray:
        return np.round((np.arange(self.data_uv.shape[1]) / self.rate_hz - self.stimulus_s) * 1000, 6)


def holds_cut_sweeps(run: Run, settings: Tms) -> bool:
    """An array or a table of numbers is cut sweeps, unless something says where the pulses are in it."""
    ending = run.path.suffix.lower()
    if ending in TEXT_ENDINGS:
        has_trigger = settings.trigger_channel and settings.trigger_channel.casefold() in column_names(run.path)
        return not (run.events or has_trigger or is_text_recording(run.path))
    return ending in matlab.ARRAY_ENDINGS and not (run.events or settings.trigger_variable or settings.trigger_channel)


def read_sweeps(run: Run, settings: Tms) -> Sweeps:
    check_present(run.path)
    named: Any = settings.channel
    channel = run.channel or (named.get(run.hemisphere) if isinstance(named, dict) else named)
    return (
        _cut_sweeps(run.path, channel, settings)
        if holds_cut_sweeps(run, settings)
        else _continuous(run, channel, settings)
    )


def _pick(channels: list[str], wanted: str | None) -> int:
    folded = [name.strip().casefold() for name in channels]
    if wanted and wanted.casefold() in folded:
        return folded.index(wanted.casefold())
    if wanted and wanted.isdecimal() and 1 <= int(wanted) <= len(channels):
        return int(wanted) - 1
    if len(channels) == 1 and (not wanted or channels == ["1"]):
        return 0
    fault = f"There is no channel '{wanted}'" if wanted else "The muscle's channel is not named"
    raise RecordingError(
        f"{fault}. The file has: {listing(channels)}. Set tms.channel, or the sheet's `channel` column."
    )


def _continuous(run: Run, channel: str | None, settings: Tms) -> Sweeps:
    recording = read_run(run, settings)
    name = recording.channels[_pick(recording.channels, channel)]
    if name in [*recording.marked_bad, *run.bad_channels]:
        raise RecordingError(f"The channel {name} is marked as bad. Name another in tms.channel.")
    recording = recording.at_rate_of([name])
    signal = recording.read_uv([name])[0]
    labels = settings.events or [UNLABELLED]
    pulses, repeats = find_cues(under_known_labels(recording.events, labels, has_one_task=True), labels, "tms.events")
    recording.warnings += beyond_the_end(pulses, recording.duration_s)
    first, last = (round(time_s * recording.rate_hz) for time_s in settings.sweep_s)
    data = np.full((len(pulses), last - first + 1), np.nan)
    for row, pulse in zip(data, pulses, strict=True):
        sample = round(pulse.onset_s * recording.rate_hz)
        inside = sample + first >= 0 and sample + last < len(signal)
        if inside and not recording.gap_in(*(pulse.onset_s + time_s for time_s in settings.sweep_s)):
            row[:] = signal[sample + first : sample + last + 1]
    merged = [f"{repeats} pulse events repeat another within 50 ms, and count once."] * bool(repeats)
    return Sweeps(data, recording.rate_hz, -first / recording.rate_hz, recording.warnings + merged)


def _cut_sweeps(path: Path, channel: str | None, settings: Tms) -> Sweeps:
    warnings: list[str] = []
    if path.suffix.lower() in TEXT_ENDINGS:
        array, warnings = read_matrix(path)
        name, variables = "", {}
    else:
        variables = matlab.read_variables(path)
        name, array = matlab.signal_array(variables, settings.variable)
    default_axes = {1: ["samples"], 2: ["samples", "sweeps"]}.get(array.ndim, ["samples", "channels", "sweeps"])
    data = matlab.arrange(array, settings.axes or default_axes, ["channels", "sweeps", "samples"])
    rate_hz = matlab.sampling_rate(variables, settings.sampling_hz)

    # CED Signal exports a struct whose other fields describe `values`.
    prefix = name.removesuffix("values")
    if all(prefix + key in variables for key in SIGNAL_FIELDS):
        return _signal_export(data, {key: variables[prefix + key] for key in SIGNAL_FIELDS}, channel, rate_hz, settings)
    if rate_hz is None or settings.stimulus_s is None:
        raise RecordingError("Cut sweeps do not say when they were sampled. Set tms.sampling_hz and tms.stimulus_s.")
    index = _pick(matlab.channel_names(variables, settings.channel_names, len(data)), channel)
    return Sweeps(_in_microvolts(data[index], None, settings, warnings), rate_hz, settings.stimulus_s, warnings)


def _signal_export(
    data: np.ndarray, stated: dict[str, Any], channel: str | None, rate_hz: float | None, settings: Tms
) -> Sweeps:
    titles, units = matlab.names_in(stated["chaninfo.title"]), matlab.names_in(stated["chaninfo.units"])
    if not len(titles) == len(units) == len(data):
        raise RecordingError(f"The file names {len(titles)} channels, but its array has {len(data)}. Set tms.axes.")
    index, own_hz = _pick(titles, channel), 1 / float(stated["interval"])
    if abs((rate_hz or own_hz) / own_hz - 1) > 0.001:
        raise RecordingError(f"The file states {own_hz:g} Hz, unlike the settings. Clear tms.sampling_hz.")
    if settings.stimulus_s is None and float(stated["start"]) >= 0:
        raise RecordingError("The frames' clock does not mark the pulse. Set tms.stimulus_s.")
    stimulus_s = -float(stated["start"]) if settings.stimulus_s is None else settings.stimulus_s
    warnings: list[str] = []
    return Sweeps(_in_microvolts(data[index], units[index], settings, warnings), own_hz, stimulus_s, warnings)


def _in_microvolts(sweeps: np.ndarray, stated: str | None, settings: Tms, warnings: list[str]) -> np.ndarray:
    return sweeps * Units([stated], settings.unit).microvolts([0], lambda _: sweeps, warnings)[0]
