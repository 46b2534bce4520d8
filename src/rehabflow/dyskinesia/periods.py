"""What of a recording is analysed: its channels, and its OFF and ON periods."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from rehabflow.core.errors import RecordingError
from rehabflow.core.language import listing
from rehabflow.dyskinesia.settings import Lfp

SHORTEST_SHARE = 0.25  # of lfp.period_s


class Periods(NamedTuple):
    off_s: tuple[float, float]
    on_s: tuple[float, float]


def find_channels(labels: Sequence[str], settings: Lfp) -> dict[str, str]:
    """Name in the settings -> the file's label, for those that the file has."""
    sensors = [*settings.emg.values(), *settings.accelerometers.values()]
    wanted = [
        name for group in [*settings.channels.values(), *(sensor.channels for sensor in sensors)] for name in group
    ]
    spelled = {label.casefold(): label for label in labels}
    found = {name: spelled[name.casefold()] for name in wanted if name.casefold() in spelled}
    for name in (name for name in wanted if name not in found and f"{name}-1".casefold() in spelled):
        raise RecordingError(
            f"Several channels are named {name}. Choose in the settings by position: {name}-0 is the first."
        )
    if not any({*contacts} <= {*found} for contacts in settings.channels.values()):
        raise RecordingError(f"It has neither hemisphere of lfp.channels. Its channels are: {listing(labels)}.")
    return found


def find_periods(
    duration_s: float, injection_s: float | None, dyskinesia_s: float | None, settings: Lfp
) -> tuple[Periods, list[str]]:
    """OFF is the start, before the injection. ON follows the dyskinesia, or is the end when that was not noted."""
    length_s = settings.period_s
    start_s = duration_s - length_s if dyskinesia_s is None else dyskinesia_s
    if start_s < length_s:
        raise RecordingError(
            f"OFF and ON overlap: the recording has {duration_s:.0f} s, for two periods of {length_s:g} s. Shorten"
            " lfp.period_s."
        )
    periods = Periods(
        (0, min(length_s, length_s if injection_s is None else injection_s)),
        (start_s, min(start_s + length_s, duration_s)),
    )
    if (injection_s or 0) > start_s:
        raise RecordingError(
            f"ON would start at {start_s:.0f} s, before the injection at {injection_s:g} s. Correct injection_s, or"
            " shorten lfp.period_s."
        )
    warnings = []
    if dyskinesia_s is None:
        warnings.append(
            "dyskinesia_s is not given, so ON is the end of the recording. If the file holds one state, name it in"
            " `condition`."
        )
    for name, cause, (first_s, last_s) in zip(
        ["OFF", "ON"], ["the injection", "the recording's end"], periods, strict=True
    ):
        if last_s - first_s < max(SHORTEST_SHARE * length_s, settings.window_s):
            raise RecordingError(
                f"Before {cause} there are only {max(last_s - first_s, 0):.0f} s of {name}. Check the times, or shorten"
                " lfp.period_s."
            )
        if last_s - first_s < length_s - 1e-6:
            warnings.append(f"{name} lasts {last_s - first_s:.0f} s, cut short by {cause}.")
    return periods, warnings


def own_period(
    duration_s: float, state: str, details: Mapping[str, Any], settings: Lfp
) -> tuple[tuple[float, float], list[str]]:
    """Of a file that holds one state: its start, up to any injection for OFF, and from any dyskinesia_s for ON."""
    if state == "on":
        start_s, end_s = details["dyskinesia_s"] or 0, duration_s
    else:
        start_s, end_s = 0, details["injection_s"] or duration_s
    length_s = min(end_s - start_s, duration_s - start_s, settings.period_s)
    if length_s < max(SHORTEST_SHARE * settings.period_s, settings.window_s):
        raise RecordingError(
            f"There are only {max(length_s, 0):.0f} s of {state.upper()}. Check the times, or shorten lfp.period_s."
        )
    warnings = [f"{state.upper()} lasts {length_s:.0f} s."] if length_s < settings.period_s - 1e-6 else []
    return (start_s, start_s + length_s), warnings
