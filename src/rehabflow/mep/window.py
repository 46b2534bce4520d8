"""The thesis's method: the MEP is the strongest of a set of short windows."""

import numpy as np

from rehabflow.mep.response import Response
from rehabflow.mep.settings import Tms

NOTCH_ORDER = 8
NOTCH_HALF_WIDTH_HZ = 2
STEP_MS = 1
BIN_HZ = 1500 / 32  # the thesis pads to 32 points at 1500 Hz; other rates get the same bins


def measure_window(sweep_uv: np.ndarray, times_ms: np.ndarray, settings: Tms) -> tuple[Response, np.ndarray]:
    """The response, and the notched trace. `strength` is the window's power over the median window's.

    Amplitude is peak to peak in the window, latency its start, and area the trapezoid of the rectified signal
    (Cariño Escobar, 2020).
    """
    from scipy.signal import butter, sosfiltfilt

    step_ms = (times_ms[-1] - times_ms[0]) / (len(times_ms) - 1)
    stop_band = [settings.line_hz - NOTCH_HALF_WIDTH_HZ, settings.line_hz + NOTCH_HALF_WIDTH_HZ]
    notch = butter(NOTCH_ORDER // 2, stop_band, "bandstop", fs=1000 / step_ms, output="sos")
    trace = sosfiltfilt(notch, sweep_uv - np.median(sweep_uv))

    length = max(round(settings.window_ms / step_ms), 2)
    starts = np.searchsorted(times_ms, np.arange(0, times_ms[-1], STEP_MS) - step_ms / 2.001)
    starts = starts[starts + length <= len(trace)]
    windows = trace[starts[:, None] + np.arange(length)]
    hertz = BIN_HZ * np.arange(round(settings.window_max_hz / BIN_HZ) + 1)
    waves = np.exp(-2j * np.pi * np.outer(np.arange(length) * step_ms / 1000, hertz))
    power = (np.abs(windows @ waves) ** 2).sum(axis=1)

    earliest, latest = settings.search_ms[0], settings.search_ms[1] - settings.window_ms
    allowed = np.flatnonzero((times_ms[starts] >= earliest - step_ms / 2) & (times_ms[starts] <= latest + step_ms / 2))
    best = allowed[np.argmax(power[allowed])]
    strength = float(power[best] / max(np.median(power), 1e-12))
    amplitude_uv = float(np.ptp(windows[best]))
    if amplitude_uv < max(settings.present_uv, settings.noise_ratio * np.median(np.ptp(windows, axis=1))):
        return Response(False, latency_ms=settings.search_ms[1], strength=strength), trace
    area = float(np.trapezoid(np.abs(windows[best]), dx=step_ms))
    return Response(True, amplitude_uv, float(times_ms[starts[best]]), area, strength=strength), trace
