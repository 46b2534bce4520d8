"""Whether a recording's mains hum is at the frequency of the settings."""

import numpy as np

from rehabflow.core.messages import Said
from rehabflow.io import messages

GRIDS_HZ = (50, 60)
PIECE_S, MAX_PIECES = 2, 60
PROMINENT = 10  # times the power of the frequencies around it
CLEARLY_MORE = 3


def mains_warnings(data: np.ndarray, rate_hz: float, line_hz: float, setting: str) -> list[Said]:
    """`data` is channels x samples, unfiltered."""
    length = round(PIECE_S * rate_hz)
    count = data.shape[1] // length
    if count < 3:
        return []
    pieces = data[:, : count * length].reshape(len(data), count, length)[:, :: -(-count // MAX_PIECES)]
    pieces = np.nan_to_num(pieces - pieces.mean(axis=-1, keepdims=True))
    power = np.median(np.abs(np.fft.rfft(pieces * np.hanning(length))) ** 2, axis=1).mean(axis=0)
    hertz = np.fft.rfftfreq(length, 1 / rate_hz)

    def prominence(hz: float) -> float:
        near, around = np.abs(hertz - hz) <= 0.5, (np.abs(hertz - hz) > 1.5) & (np.abs(hertz - hz) <= 5)
        return float(power[near].max() / (np.median(power[around]) + 1e-30)) if hz < rate_hz / 2 - 0.5 else 0

    found_hz = max(GRIDS_HZ, key=prominence)
    is_clear = prominence(found_hz) > max(PROMINENT, CLEARLY_MORE * prominence(line_hz))
    return [other_mains(found_hz, line_hz, setting)] if is_clear else []


def other_mains(found_hz: float, line_hz: float, setting: str) -> Said:
    return messages.OTHER_MAINS(found_hz=found_hz, line_hz=line_hz, setting=setting)
