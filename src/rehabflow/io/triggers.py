"""The events in a marker channel, which holds codes or analogue pulses."""

from dataclasses import dataclass

import numpy as np

from rehabflow.core.messages import Said
from rehabflow.core.robust import robust_sd
from rehabflow.io import messages
from rehabflow.io.events import label_text
from rehabflow.io.recording import Event, Recording, stretches

MAX_CODES = 1024
MAX_STEPS_PER_S = 10  # a line that changes more often holds noise
BRIEF, LONGER = 2, 3  # a glitch lasts up to two samples, on a line whose pulses are at least three times as long
INTERRUPTION_S = 1  # after which a code that comes back is a new cue
LOW_BYTE = 0xFF
NOISE_SD = 6


@dataclass
class Plateau:
    start: int
    length: int
    code: int


def add_trigger_events(recording: Recording, values: np.ndarray, rate_hz: float, resolution: float = 0) -> None:
    """`resolution` is the step in which the file stores this channel, where it is known."""
    if not np.isfinite(values).any():
        return
    values = np.nan_to_num(values, nan=0, posinf=0, neginf=0)
    plateaus = _whole_plateaus(values, rate_hz, resolution)
    if plateaus is None:
        recording.events += _analogue_events(values, rate_hz, recording.warnings)
        return
    codes = sorted({plateau.code for plateau in plateaus})
    if resolution > 1.001 and len(codes) > 1 and np.abs(codes).max() < 1000 * resolution:
        recording.warnings.append(messages.COARSE_MARKER(step=resolution, codes=codes))
    recording.events += _coded_events(_without_glitches(plateaus), rate_hz)


def read_trigger_channel(recording: Recording, name: str | None, resolution: float = 0) -> None:
    """Add the events of the channel that the settings name, if they name one."""
    if channel := recording.find(name):
        add_trigger_events(recording, *recording.stored(channel), resolution)
    elif name:
        recording.warnings.append(messages.NO_TRIGGER_CHANNEL(channel=name))


def _whole_plateaus(values: np.ndarray, rate_hz: float, resolution: float) -> list[Plateau] | None:
    """None unless the line rests on whole numbers, to within the file's resolution, apart from a few glitches."""
    starts = np.flatnonzero(np.diff(values, prepend=np.nan))
    if len(starts) > MAX_STEPS_PER_S * len(values) / rate_hz + 20 or np.abs(values).max() > 2**53:
        return None
    lengths, levels = np.diff(starts, append=len(values)), values[starts]
    codes = np.round(levels)
    is_whole = np.abs(levels - codes) <= max(1.001 * resolution, 0.01)
    is_brief = lengths <= BRIEF
    if (~is_whole & ~is_brief).any() or (~is_whole).sum() > max(len(starts) // 10, 1) or len({*codes}) > MAX_CODES:
        return None
    idle = codes[np.argmax(lengths)]
    flickers = [is_brief & (codes == idle + step) for step in (-1, 1)]
    if all(flicker.any() for flicker in flickers) and np.abs(codes - idle).max() > 50:  # a converter's last bit
        return None
    whole = [Plateau(int(start), 0, int(code)) for start, code in zip(starts[is_whole], codes[is_whole], strict=True)]
    return _joined(whole, len(values)) if whole else None


def _joined(plateaus: list[Plateau], end: int) -> list[Plateau]:
    """Each lasts until the next other code."""
    kept = [plateau for index, plateau in enumerate(plateaus) if index == 0 or plateau.code != plateaus[index - 1].code]
    stops = [*(plateau.start for plateau in kept[1:]), end]
    return [
        Plateau(plateau.start, stop - plateau.start, plateau.code) for plateau, stop in zip(kept, stops, strict=True)
    ]


def _idle_code(plateaus: list[Plateau]) -> int:
    """0, unless the line starts on another code and mostly stays there."""
    first, total = plateaus[0].code, sum(plateau.length for plateau in plateaus)
    share = sum(plateau.length for plateau in plateaus if plateau.code == first) / total
    return first if share > 0.8 or (share > 0.5 and plateaus[-1].code == first) else 0


def _without_glitches(plateaus: list[Plateau]) -> list[Plateau]:
    end = plateaus[-1].start + plateaus[-1].length
    idle = _idle_code(plateaus)
    lengths: dict[int, list[int]] = {}
    for plateau in plateaus:
        lengths.setdefault(plateau.code, []).append(plateau.length)
    pulses = [plateau.length for plateau in plateaus if plateau.code != idle]
    typical = np.median(pulses) if pulses else 0
    second_longest = {code: sorted(seen)[-2] if len(seen) > 2 else typical for code, seen in lengths.items()}

    kept = plateaus[:1]
    for index, plateau in enumerate(plateaus[1:-1], 1):
        before, after = kept[-1], _next_settled(plateaus, index)
        if plateau.length > BRIEF:
            kept.append(plateau)
        elif _is_on_the_way(before, plateau, after, idle):
            if after.code != idle:
                kept.append(Plateau(plateau.start, after.length, after.code))
        elif plateau.code == idle:
            if before.code != after.code or min(before.length, after.length) >= 0.9 * typical:
                kept.append(plateau)  # else a pulse dropped out for a moment
        elif second_longest[plateau.code] < LONGER * plateau.length + 1:
            kept.append(plateau)
    return _joined(kept + plateaus[1:][-1:], end)


def _next_settled(plateaus: list[Plateau], index: int) -> Plateau:
    """Several lines can each take a sample to follow."""
    return next((plateau for plateau in plateaus[index + 1 : index + 4] if plateau.length > BRIEF), plateaus[index + 1])


def _is_on_the_way(before: Plateau, plateau: Plateau, after: Plateau, idle: int) -> bool:
    """Whether a brief code is one that the lines pass through between two others."""
    longest = max((other.length for other in (before, after) if other.code != idle), default=0)
    changing = before.code ^ after.code
    has_their_bits = (plateau.code ^ before.code) & ~changing == 0
    lies_between = min(before.code, after.code) < plateau.code < max(before.code, after.code)
    return plateau.code != idle and longest >= LONGER * plateau.length and (has_their_bits or lies_between)


def _coded_events(plateaus: list[Plateau], rate_hz: float) -> list[Event]:
    idle = _idle_code(plateaus)
    levels = {plateau.code for plateau in plateaus} - {idle}
    is_pulse = len(levels) == 1
    if idle and not is_pulse and 0 in levels:
        idle = 0
    always_on = int(np.bitwise_and.reduce([plateau.code for plateau in plateaus])) if idle > 0 else 0
    comes_to_rest = sum(plateau.code == idle for plateau in plateaus) > 2

    events = []
    held: list[int] = []
    for before, plateau in zip(plateaus, plateaus[1:], strict=False):
        held = [] if before.code == idle else [*held, before.code]
        bits, earlier_bits = plateau.code & ~always_on, before.code & ~always_on
        if plateau.code == idle or _is_a_return(plateau, before, held, comes_to_rest, rate_hz, always_on):
            continue
        label, aliases = str(plateau.code), ([str(bits)] if bits != plateau.code and idle == always_on else [])
        if idle > 0 and all(code & idle == code for code in levels):  # the port's lines are active when low
            aliases = [str(idle - plateau.code)]
        if is_pulse and plateau.code == 0:  # the line idles high
            label, aliases = str(idle), ["1"]
        elif earlier_bits > LOW_BYTE and bits > 0 and bits & ~LOW_BYTE == earlier_bits:  # a cue while a button is down
            aliases.append(str(bits & LOW_BYTE))
        events.append(Event(plateau.start / rate_hz, label, tuple(aliases), is_pulse))
    return events


def _is_a_return(
    plateau: Plateau, before: Plateau, held: list[int], comes_to_rest: bool, rate_hz: float, always_on: int
) -> bool:
    """Whether a step only ends something that was laid over a code which is still held."""
    bits, earlier_bits = plateau.code & ~always_on, before.code & ~always_on
    lines_only_fell = 0 < bits < earlier_bits and bits & earlier_bits == bits
    if lines_only_fell and bits in (earlier_bits & LOW_BYTE, earlier_bits & ~LOW_BYTE):
        return True  # cues and buttons each have a byte
    was_interrupted = held[-2:-1] == [plateau.code] and before.length <= INTERRUPTION_S * rate_hz
    if not comes_to_rest:
        return was_interrupted and lines_only_fell
    return (lines_only_fell and plateau.code in held) or (was_interrupted and plateau.code in held[:2])


def _analogue_events(values: np.ndarray, rate_hz: float, warnings: list[Said]) -> list[Event]:
    """Pulses of one height are the event 1. Of several heights, each is labelled by its own."""
    idle = _idle_level(values)
    away = values - idle
    noise = robust_sd(away)
    peaks = sorted(np.abs(away[start:stop]).max() for start, stop in stretches(np.abs(away) > NOISE_SD * noise))
    if not peaks:
        return []
    # The third highest, so that a glitch or two cannot set the scale.
    top = peaks[-3] if len(peaks) > 4 else peaks[-1]
    spans = stretches(np.abs(away) > max(NOISE_SD * noise, 0.02 * top))
    steady = {span: level for span in spans if (level := _steady_level(away[slice(*span)], noise)) is not None}
    groups = _groups(sorted(steady.values()), noise)
    tall = [span for span in spans if np.abs(away[slice(*span)]).max() > top / 2]
    if len(groups) > 1 and sum(span in steady for span in tall) >= 0.8 * len(tall):
        events = []
        for (start, stop), level in steady.items():
            if group := next((group for group in groups if group[0] <= level <= group[-1]), None):
                onset = start + int(np.argmax(np.abs(away[start:stop]) > abs(level) / 2))
                events.append(Event(onset / rate_hz, _level_text(idle + float(np.median(group)), noise)))
        return events
    height = _level_text(idle + float(np.median(groups[0])), noise) if len(groups) == 1 else "1"
    aliases = () if height == "1" else (height,)
    onsets = _pulse_onsets(away, tall, top, noise, warnings)
    return [Event(onset / rate_hz, "1", aliases, is_pulse=True) for onset in onsets]


def _pulse_onsets(
    away: np.ndarray, tall: list[tuple[int, int]], top: float, noise: float, warnings: list[Said]
) -> list[int]:
    """Where each pulse passes half of `top`. `away` is the line's distance from its idle level."""
    # An input that blocks slow changes answers each pulse with one of the opposite sign.
    firsts = [away[start:stop][np.abs(away[start:stop]) > top / 2][0] for start, stop in tall]
    balance = np.mean(np.sign(firsts))
    rising = away * np.sign(balance if abs(balance) > 0.5 else firsts[0])
    pulses = [span for span in stretches(rising > top / 4) if rising[slice(*span)].max() > top / 2 and span[0]]
    if not pulses:
        return []
    width = np.median([stop - start for start, stop in pulses])
    pulses = [(start, stop) for start, stop in pulses if stop - start > BRIEF or width <= LONGER * BRIEF]
    heights = np.array([rising[start:stop].max() for start, stop in pulses])
    lower = sum(rising[slice(*span)].max() <= top / 2 for span in stretches(rising > max(top / 4, NOISE_SD * noise)))
    if width > BRIEF and (np.quantile(heights, 0.9) > 1.5 * np.quantile(heights, 0.1) or lower > len(pulses) / 4):
        warnings.append(messages.UNEVEN_PULSES())
    return [start + int(np.argmax(rising[start:stop] > top / 2)) for start, stop in pulses]


def _idle_level(values: np.ndarray) -> float:
    """The usual level, or the first where the line starts near 0 and is held away from it for most of the time."""
    usual, first = float(np.median(values)), float(np.median(values[:20]))
    near_first = np.abs(values - first) < abs(usual - first) / 10
    return float(np.median(values[near_first])) if abs(first) < abs(usual) / 10 and near_first.mean() > 0.2 else usual


def _steady_level(pulse: np.ndarray, noise: float) -> float | None:
    top = pulse[np.abs(pulse) > np.abs(pulse).max() / 2]
    level = float(np.median(top))
    is_steady = np.mean(np.abs(top - level) <= max(3 * noise, 0.05 * abs(level))) >= 0.7
    return level if is_steady and (len(top) > BRIEF or noise == 0) and len(top) >= len(pulse) / 2 else None


def _groups(levels: list[float], noise: float) -> list[list[float]]:
    """Sorted levels that lie together. A level that occurs once is a glitch."""
    groups: list[list[float]] = []
    for level in levels:
        near = max(3 * noise, 0.002 * abs(level) if noise == 0 else 0.1 * abs(level))
        if groups and level - groups[-1][-1] <= near:
            groups[-1].append(level)
        else:
            groups.append([level])
    return [group for group in groups if len(group) > 1]


def _level_text(level: float, noise: float) -> str:
    is_whole = abs(level - round(level)) <= min(max(3 * noise, 0.03), 0.3) and round(level)
    return label_text(float(round(level))) if is_whole else f"{level:.3g}"
