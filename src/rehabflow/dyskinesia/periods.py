"""What of a recording is analysed: its channels, and its OFF and ON periods."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from rehabflow.core.errors import RecordingError
from rehabflow.core.messages import Said
from rehabflow.dyskinesia import messages
from rehabflow.dyskinesia.files import STATES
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
        raise RecordingError(messages.REPEATED_NAME(name=name))
    if not any({*contacts} <= {*found} for contacts in settings.channels.values()):
        raise RecordingError(messages.NO_HEMISPHERE(labels=labels))
    return found


def find_periods(
    duration_s: float, injection_s: float | None, dyskinesia_s: float | None, settings: Lfp
) -> tuple[Periods, list[Said]]:
    """OFF is the start, before the injection. ON follows the dyskinesia, or is the end when that was not noted."""
    length_s = settings.period_s
    start_s = duration_s - length_s if dyskinesia_s is None else dyskinesia_s
    if start_s < length_s:
        raise RecordingError(messages.PERIODS_OVERLAP(duration_s=duration_s, period_s=length_s))
    periods = Periods(
        (0, min(length_s, length_s if injection_s is None else injection_s)),
        (start_s, min(start_s + length_s, duration_s)),
    )
    if (injection_s or 0) > start_s:
        raise RecordingError(messages.ON_BEFORE_INJECTION(start_s=start_s, injection_s=injection_s))
    warnings = []
    if dyskinesia_s is None:
        warnings.append(messages.ON_AT_END())
    for state, (first_s, last_s) in zip(STATES, periods, strict=True):
        if last_s - first_s < max(SHORTEST_SHARE * length_s, settings.window_s):
            raise RecordingError(messages.TOO_SHORT[state](length_s=max(last_s - first_s, 0)))
        if last_s - first_s < length_s - 1e-6:
            warnings.append(messages.CUT_SHORT[state](length_s=last_s - first_s))
    return periods, warnings


def single_period(
    duration_s: float, state: str, details: Mapping[str, Any], settings: Lfp
) -> tuple[tuple[float, float], list[Said]]:
    """Of a file that holds one state: its start, up to any injection for OFF, and from any dyskinesia_s for ON."""
    if state == "on":
        start_s, end_s = details["dyskinesia_s"] or 0, duration_s
    else:
        start_s, end_s = 0, details["injection_s"] or duration_s
    length_s = min(end_s - start_s, duration_s - start_s, settings.period_s)
    fields = {"state": messages.STATE[state](), "length_s": max(length_s, 0)}
    if length_s < max(SHORTEST_SHARE * settings.period_s, settings.window_s):
        raise RecordingError(messages.FILE_TOO_SHORT(**fields))
    warnings = [messages.SHORT_FILE(**fields)] if length_s < settings.period_s - 1e-6 else []
    return (start_s, start_s + length_s), warnings
