"""The default method: find where the response leaves the baseline, and measure all of it."""

import numpy as np
from numpy.polynomial import Polynomial

from rehabflow.core.robust import robust_sd
from rehabflow.io.recording import stretches
from rehabflow.mep.hum import remove_hum
from rehabflow.mep.response import Response
from rehabflow.mep.settings import Tms

ARTEFACT_MS = (-2, 5)  # the pulse itself, with room for a marker that comes late
SETTLING_MS = 20  # after the response window, before the trace counts as quiet
BACKGROUND_MS = 25  # short, because a conditioning pulse's response may lie further back
BASELINE_MS = (-12, -4)  # around the first large deflection
CROSSING_MS = 2  # a response may spend this long near the baseline between two phases
SHORTEST_PHASE_MS = 1  # anything briefer is noise
LEAD_MS = 3  # just before the response window
SMOOTHING_MS = 0.7
DECAYS_MS = np.geomspace(2, 500, 120)
LARGE_SHARE, DEPARTURE_SHARE, FOOT_SHARE = 0.2, 0.03, 0.005  # of the response's amplitude
DEPARTURE_SD, FOOT_SD = 3, 1
FIRST_PHASES_MS, CALM_MS = 10, 4  # how far back small phases may reach, and the calm that precedes them
FIRST_PHASE_SD, FIRST_PHASE_SHARE = 5, 0.008


def quiet_samples(times_ms: np.ndarray, settings: Tms, first_ms: float = 0) -> np.ndarray:
    """`first_ms` is the time of a conditioning pulse."""
    return (times_ms < first_ms + ARTEFACT_MS[0]) | (times_ms > settings.response_ms[1] + SETTLING_MS)


def background_samples(times_ms: np.ndarray, settings: Tms, first_ms: float = 0) -> tuple[np.ndarray, bool]:
    """Those just before the pulse, and True; or the sweep's last ones where it has no baseline."""
    end_ms = first_ms + ARTEFACT_MS[0]
    before = (times_ms < end_ms) & (times_ms >= end_ms - BACKGROUND_MS)
    if before.any() and np.ptp(times_ms[before]) >= BACKGROUND_MS / 3:
        return before, True
    return times_ms > min(max(times_ms[-1] - BACKGROUND_MS, settings.response_ms[1]), times_ms[-3]), False


def levelled(sweep_uv: np.ndarray, times_ms: np.ndarray, settings: Tms, first_ms: float = 0) -> np.ndarray:
    """Without hum or offset."""
    trace = remove_hum(
        sweep_uv, times_ms, quiet_samples(times_ms, settings, first_ms), settings.line_hz, settings.corrections
    )
    return trace - np.median(trace[background_samples(times_ms, settings, first_ms)[0]])


def measure_onset(
    trace: np.ndarray, times_ms: np.ndarray, settings: Tms, first_ms: float = 0
) -> tuple[Response, np.ndarray]:
    """The response in a `levelled` trace, and the trace that it was measured on."""
    background, has_baseline = background_samples(times_ms, settings, first_ms)
    trace = _without_decay(trace, times_ms, settings)
    noise = _without_trend(trace[background], times_ms[background], 1)
    background_uv = float(np.sqrt(np.mean(noise**2))) if has_baseline else np.nan

    window = np.flatnonzero((times_ms >= settings.response_ms[0]) & (times_ms <= settings.response_ms[1]))
    # Drift, or the decay of the pulse artefact, can span 50 µV by itself. A cubic follows those, and not a MEP.
    fast = _without_trend(trace[window], times_ms[window], 3)
    if np.ptp(fast) < max(settings.present_uv / 2, settings.noise_ratio * np.ptp(noise)):
        return Response(False, background_uv=background_uv), trace

    start, stop, deviation = _extent(trace, times_ms, window, robust_sd(noise))
    if settings.corrections:
        start = _first_phase(trace, times_ms, start, window, robust_sd(noise))
    amplitude_uv = float(np.ptp(trace[start : max(stop, window[-1]) + 1]))
    if amplitude_uv < settings.present_uv:
        return Response(False, background_uv=background_uv), trace
    area = float(np.trapezoid(np.abs(deviation[start : stop + 1]), times_ms[start : stop + 1]))
    return Response(True, amplitude_uv, float(times_ms[start]), area, background_uv), trace


def _without_decay(trace: np.ndarray, times_ms: np.ndarray, settings: Tms) -> np.ndarray:
    """Where the amplifier is still recovering from the pulse as the window opens, subtract that exponential."""
    opening_ms = settings.response_ms[0]
    lead = (times_ms >= max(opening_ms - LEAD_MS, ARTEFACT_MS[1])) & (times_ms <= opening_ms)
    level = np.median(trace[lead]) if lead.any() else 0
    if abs(level) < settings.present_uv:
        return trace
    after = times_ms >= times_ms[lead][0]
    curves = level * np.exp(-(times_ms[after] - times_ms[lead].mean()) / DECAYS_MS[:, None])
    # The square root of the error follows the samples that fit, and gives the response little say.
    best = curves[np.argmin(np.sqrt(np.abs(trace[after] - curves)).sum(axis=1))]
    return np.concatenate([trace[~after], trace[after] - best])


def _without_trend(values: np.ndarray, times_ms: np.ndarray, degree: int) -> np.ndarray:
    return values - Polynomial.fit(times_ms, values, degree)(times_ms)


def _smoothed(trace: np.ndarray, step_ms: float) -> np.ndarray:
    width = 2 * int(SMOOTHING_MS / step_ms / 2) + 1
    return np.convolve(np.pad(trace, width // 2, mode="edge"), np.ones(width) / width, mode="valid")


def _first_phase(trace: np.ndarray, times_ms: np.ndarray, start: int, window: np.ndarray, noise_sd: float) -> int:
    """An earlier start, where small phases lead without a pause into the large ones."""
    step_ms = times_ms[1] - times_ms[0]
    smooth, size = _smoothed(trace, step_ms), np.ptp(trace[start : window[-1] + 1])
    width, pause = round(CALM_MS / step_ms), round(CROSSING_MS / step_ms)
    limit = max(FIRST_PHASE_SD * noise_sd, FIRST_PHASE_SHARE * size)
    # Walk back to the last stretch that is calm, and take the baseline from it.
    for end in range(start, max(window[0], start - round(FIRST_PHASES_MS / step_ms), width) - 1, -1):
        if np.ptp(calm := smooth[end - width : end]) < limit:
            break
    else:
        return start
    deviation = smooth - np.median(calm)
    away = end + np.flatnonzero(np.abs(deviation[end:start]) > limit)
    if len(away) * step_ms < SHORTEST_PHASE_MS or start - away[0] <= pause:
        return start
    first, rising = int(away[0]), deviation * np.sign(deviation[away[0]])
    while first > window[0] and rising[first] > limit / 2 and rising[first - 1] < rising[first]:
        first -= 1
    return first


def _extent(
    trace: np.ndarray, times_ms: np.ndarray, window: np.ndarray, noise_sd: float
) -> tuple[int, int, np.ndarray]:
    """First and last sample of the response, and the trace measured from the baseline just before it."""
    step_ms = times_ms[1] - times_ms[0]
    smooth = _smoothed(trace, step_ms)

    lead = max(window[0] - round(LEAD_MS / step_ms), 0)
    smooth[:lead] = np.median(smooth[lead : window[0] + 1])  # what lies further back is the pulse's

    # A running median of the recent past follows slow trends, so the first large deflection stands out from it.
    memory = max(round(-BASELINE_MS[1] * 2 / step_ms), 1)
    past = np.lib.stride_tricks.sliding_window_view(np.pad(smooth, (memory, 0), mode="edge"), memory)[window]
    jump = np.abs(smooth[window] - np.median(past, axis=1))
    first_large = window[np.argmax(jump >= min(max(LARGE_SHARE * jump.max(), 2 * DEPARTURE_SD * noise_sd), jump.max()))]

    baseline = _baseline(smooth, times_ms, first_large, noise_sd)
    deviation = smooth - baseline
    size = np.ptp(deviation[first_large : window[-1] + 1])

    away = np.abs(deviation) > max(DEPARTURE_SD * noise_sd, DEPARTURE_SHARE * size)
    for start, stop in stretches(away):
        away[start:stop] = (stop - start) * step_ms >= SHORTEST_PHASE_MS
    away[first_large] = True
    away[: window[0]] = False
    for start, stop in stretches(~away)[1:-1]:
        away[start:stop] = (stop - start) * step_ms <= CROSSING_MS
    phases = stretches(away)
    start = next(first for first, last in phases if last > first_large)
    large = [
        last
        for first, last in phases
        if first <= window[-1] and np.abs(deviation[first:last]).max() >= LARGE_SHARE * size / 2
    ]
    stop = min(
        max([first_large + 1, *large]),
        int(np.searchsorted(times_ms, times_ms[window[-1]] + SETTLING_MS)),
        len(trace) - 1,
    )

    # The threshold is crossed some way up the slope: follow the slope back down to its foot.
    rising = deviation * np.sign(deviation[start])
    foot = max(FOOT_SD * noise_sd, FOOT_SHARE * size)
    while start > window[0] and rising[start] > foot and rising[start - 1] < rising[start]:
        start -= 1
    return start, stop, trace - baseline


def _baseline(smooth: np.ndarray, times_ms: np.ndarray, first_large: int, noise_sd: float) -> np.ndarray:
    """The level shortly before the first large deflection. Where that slopes, it is followed up to the deflection."""
    lead_ms = times_ms - times_ms[first_large]
    calm = (lead_ms >= BASELINE_MS[0]) & (lead_ms <= BASELINE_MS[1]) & (times_ms > ARTEFACT_MS[1])
    if calm.sum() < 3:
        return np.zeros(len(smooth))
    line = Polynomial.fit(times_ms[calm], smooth[calm], 1)
    if np.ptp(line(times_ms[calm])) > 2 * DEPARTURE_SD * noise_sd:
        return line(times_ms.clip(times_ms[calm][0], times_ms[first_large]))
    return np.full(len(smooth), np.median(smooth[calm]))
