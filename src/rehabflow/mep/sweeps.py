"""EMG around each TMS pulse, from files of cut sweeps or from a continuous recording."""

from pathlib import Path
from typing import Any

import numpy as np

from rehabflow.core.errors import RecordingError
from rehabflow.core.messages import Said
from rehabflow.io import matlab
from rehabflow.io.read import TEXT_ENDINGS, check_present, is_text_recording, read_run
from rehabflow.io.table import column_names
from rehabflow.io.text import read_matrix
from rehabflow.io.units import Units
from rehabflow.mep import messages
from rehabflow.mep.pulses import cut_sweeps
from rehabflow.mep.response import Sweeps
from rehabflow.mep.settings import Tms
from rehabflow.study.model import Run

LONGEST_SWEEP_S = 5
USUAL_AXES = [[], ["samples"], ["samples", "sweeps"], ["samples", "channels", "sweeps"]]  # by their number
SIGNAL_FIELDS = ("interval", "start", "chaninfo.title", "chaninfo.units")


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
    if not holds_cut_sweeps(run, settings):
        return _continuous(run, channel, settings)
    sweeps = _cut_sweeps(run.path, channel, settings)
    sweeps.stimulus_s += (settings.delay_ms or 0) / 1000
    return sweeps


def _pick(channels: list[str], wanted: str | None) -> int:
    folded = [name.strip().casefold() for name in channels]
    if wanted and wanted.casefold() in folded:
        return folded.index(wanted.casefold())
    if wanted and wanted.isdecimal() and 1 <= int(wanted) <= len(channels):
        return int(wanted) - 1
    if len(channels) == 1 and (not wanted or channels == ["1"]):
        return 0
    if wanted:
        raise RecordingError(messages.NO_SUCH_CHANNEL(channel=wanted, channels=channels))
    raise RecordingError(messages.CHANNEL_NOT_NAMED(channels=channels))


def _continuous(run: Run, channel: str | None, settings: Tms) -> Sweeps:
    recording = read_run(run, settings)
    name = recording.channels[_pick(recording.channels, channel)]
    if name in [*recording.marked_bad, *run.bad_channels]:
        raise RecordingError(messages.BAD_CHANNEL(channel=name))
    return cut_sweeps(recording, name, settings)


def _cut_sweeps(path: Path, channel: str | None, settings: Tms) -> Sweeps:
    warnings: list[Said] = []
    if path.suffix.lower() in TEXT_ENDINGS:
        array, warnings = read_matrix(path)
        name, variables = "", {}
    else:
        variables = matlab.read_variables(path)
        name, array = matlab.signal_array(variables, settings.variable)
    axes = settings.axes or USUAL_AXES[min(array.ndim, 3)]
    data = matlab.arrange(array, axes, ["channels", "sweeps", "samples"])
    rate_hz = matlab.sampling_rate(variables, settings.sampling_hz)
    # CED Signal exports a struct whose other fields describe `values`.
    prefix = name.removesuffix("values")
    if all(prefix + key in variables for key in SIGNAL_FIELDS):
        stated = {key.removeprefix(prefix): value for key, value in variables.items()}
        return _signal_export(data, stated, channel, rate_hz, settings)
    if rate_hz is None or settings.stimulus_s is None:
        raise RecordingError(messages.NO_CLOCK())
    if "sweeps" not in settings.axes and data.shape[-1] / rate_hz > LONGEST_SWEEP_S:
        raise RecordingError(messages.TOO_LONG(duration_s=data.shape[-1] / rate_hz))
    could_be_transposed = data.shape[1] > rate_hz * (settings.stimulus_s + settings.response_ms[1] / 1000)
    if not settings.axes and (array.ndim > 2 or could_be_transposed):
        warnings.append(messages.AXES_ASSUMED(shape=" x ".join(map(str, array.shape)), axes=" x ".join(axes)))
    if "channels" not in axes and channel:
        _check_only_channel(path, channel, settings, warnings)
    names = matlab.channel_names(variables, settings.channel_names, len(data))
    index = _pick(names, channel)
    sweeps = _in_microvolts(data[index], None, settings, warnings)
    muscle = channel or (names[index] if settings.channel_names else None)
    return Sweeps(sweeps, rate_hz, settings.stimulus_s, warnings, muscle)


def _check_only_channel(path: Path, channel: str, settings: Tms, warnings: list[Said]) -> None:
    """A channel is asked for, in a file whose columns are read as sweeps."""
    is_a_column = path.suffix.lower() in TEXT_ENDINGS and channel.casefold() in column_names(path)
    if is_a_column or (channel.isdecimal() and channel != "1"):
        raise RecordingError(messages.COLUMNS_ARE_SWEEPS(channel=channel))
    if not settings.channel_names and channel != "1":
        warnings.append(messages.CHANNEL_ASSUMED(channel=channel))


def _signal_export(
    data: np.ndarray, stated: dict[str, Any], channel: str | None, rate_hz: float | None, settings: Tms
) -> Sweeps:
    titles, units = matlab.names_in(stated["chaninfo.title"]), matlab.names_in(stated["chaninfo.units"])
    if not len(titles) == len(units) == len(data):
        raise RecordingError(messages.CHANNEL_COUNTS_DIFFER(n=len(titles), found=len(data)))
    index, stated_hz = _pick(titles, channel), 1 / float(stated["interval"])
    if abs((rate_hz or stated_hz) / stated_hz - 1) > 0.001:
        raise RecordingError(messages.RATES_DIFFER(rate_hz=stated_hz))
    if settings.stimulus_s is None and float(stated["start"]) >= 0:
        raise RecordingError(messages.PULSE_NOT_MARKED())
    stimulus_s = -float(stated["start"]) if settings.stimulus_s is None else settings.stimulus_s
    warnings: list[Said] = []
    sweeps = _in_microvolts(data[index], units[index], settings, warnings)
    return Sweeps(sweeps, stated_hz, stimulus_s, warnings, titles[index], _frame_states(stated, len(sweeps)))


def _frame_states(stated: dict[str, Any], count: int) -> list[dict[str, Any]]:
    """A frame's state is its condition, by its label where that tells the states apart."""
    states, labels = (matlab.names_in(stated.get(f"frameinfo.{key}", [])) for key in ("state", "label"))
    if len(states) != count or len({*states}) < 2:
        return []
    has_labels = len(labels) == count and len({*labels}) == len({*states}) == len({*zip(labels, states, strict=True)})
    return [{"condition": name} for name in (labels if has_labels else [f"State {state}" for state in states])]


def _in_microvolts(sweeps: np.ndarray, stated: str | None, settings: Tms, warnings: list[Said]) -> np.ndarray:
    return sweeps * Units([stated], settings.unit).microvolts([0], lambda _: sweeps, warnings)[0]
