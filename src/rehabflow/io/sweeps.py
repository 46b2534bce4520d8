"""EMG around each TMS pulse, from files of cut sweeps or from a continuous recording."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from rehabflow.errors import RecordingError, listing
from rehabflow.io import matlab
from rehabflow.io.events import find_cues
from rehabflow.io.read import check_present, read_recording
from rehabflow.io.recording import microvolts_in, scale_to_uv
from rehabflow.study.model import Run
from rehabflow.study.settings import Tms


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


def read_sweeps(run: Run, settings: Tms) -> Sweeps:
    check_present(run.path)
    by_side: dict[Any, str] | None = settings.channel if isinstance(settings.channel, dict) else None
    channel = run.channel or (by_side.get(run.hemisphere) if by_side is not None else settings.channel)
    assert not isinstance(channel, dict)
    if run.path.suffix.lower() == ".mat":
        return _cut_sweeps(run.path, channel, settings)
    return _continuous(run, channel, settings)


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
    recording = read_recording(run.path, settings)
    signal = recording.read_uv([recording.channels[_pick(recording.channels, channel)]])[0]
    pulses, repeats = find_cues(recording.events, settings.events, "tms.events")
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
    variables = matlab.read_variables(path)
    name, array = matlab.signal_array(variables, settings.variable)
    # CED Signal exports a struct whose other fields describe `values`.
    stated: dict[str, Any] = {
        key: variables.get(f"{name.removesuffix('values')}{key}")
        for key in ("interval", "start", "chaninfo.title", "chaninfo.units")
    }
    is_signal_export = name.endswith(".values") and None not in (stated["interval"], stated["chaninfo.title"])
    default_axes = {1: ["samples"], 2: ["samples", "sweeps"]}.get(array.ndim, ["samples", "channels", "sweeps"])
    data = matlab.arrange(array, settings.axes or default_axes, ["channels", "sweeps", "samples"])
    titles = [str(number + 1) for number in range(len(data))]
    rate_hz, stimulus_s, unit = settings.sampling_hz, settings.stimulus_s, None
    if is_signal_export:
        titles = [str(title) for title in np.atleast_1d(stated["chaninfo.title"])]
        if len(titles) != len(data):
            raise RecordingError(f"The file names {len(titles)} channels, but its array has {len(data)}. Set tms.axes.")
    index = _pick(titles, channel)
    if is_signal_export:
        own_hz, unit = 1 / float(stated["interval"]), str(np.atleast_1d(stated["chaninfo.units"])[index])
        if abs((rate_hz or own_hz) / own_hz - 1) > 0.001 or microvolts_in(settings.unit or unit) != scale_to_uv(
            unit, settings.unit
        ):
            raise RecordingError(
                f"The file states {own_hz:g} Hz and {unit}, unlike the settings. Clear tms.sampling_hz and tms.unit."
            )
        rate_hz = own_hz
        if stimulus_s is None and float(stated["start"] or 0) < 0:
            stimulus_s = -float(stated["start"])
    if rate_hz is None or stimulus_s is None:
        raise RecordingError("Cut sweeps do not say when they were sampled. Set tms.sampling_hz and tms.stimulus_s.")
    return Sweeps(data[index] * scale_to_uv(unit, settings.unit), rate_hz, stimulus_s)
