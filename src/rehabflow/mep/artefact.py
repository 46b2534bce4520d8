"""The pulse's artefact: where it lies, and what it leaves in the amplifier."""

import numpy as np

from rehabflow.core.robust import robust_sd

STEP_MS = 0.5
ABRUPT_PER_MS = 0.9  # share of its size that an artefact gains in a millisecond; a muscle is slower
RISE_MS, SIZE_MS = 1.5, 5
CLEAR_SD, SMALLEST_UV = 8, 20
AT_ZERO_MS = 3
ALIKE = 0.85
TRIMMED_SHARE = 0.2

TAIL_MS = (3, 150)
SMALLEST_TAIL_UV = 4
TAIL_HZ, TAIL_DECAYS_MS = np.append(0, np.geomspace(3, 300, 28)), np.geomspace(2, 400, 14)
MAX_MODES = 3
MAX_GROWTH = 2  # of the fitted tail over what is seen before the window opens, which may lie near a zero crossing


def artefacts_ms(typical_uv: np.ndarray, times_ms: np.ndarray) -> list[float]:
    """The start of each deflection that is too abrupt for a muscle."""
    sample_ms = times_ms[1] - times_ms[0]
    lag = max(int(STEP_MS / sample_ms + 0.01), 1)
    steps = typical_uv[lag:] - typical_uv[:-lag]
    rise, reach = max(round(RISE_MS / sample_ms), 1), round(SIZE_MS / sample_ms)
    is_steep = np.abs(steps) > max(CLEAR_SD * robust_sd(steps), SMALLEST_UV / 2)
    found = []
    for start in np.flatnonzero(is_steep).tolist():
        size_uv = np.abs(typical_uv[start : start + lag + reach] - typical_uv[start]).max()
        steepest_uv = np.abs(steps[start : start + rise]).max()
        # It starts from calm: a MEP's own fast phase, or an artefact's ringing, does not.
        is_new = np.abs(steps[max(start - reach, 0) : max(start - lag + 1, 0)]).max(initial=0) < 0.3 * steepest_uv
        if is_new and size_uv >= SMALLEST_UV and steepest_uv >= ABRUPT_PER_MS * lag * sample_ms * size_uv:
            found.append(float(times_ms[start + lag]))
    return [time_ms for index, time_ms in enumerate(found) if not index or time_ms - found[index - 1] > RISE_MS]


def are_alike(typical_uv: np.ndarray, times_ms: np.ndarray, first_ms: float, second_ms: float) -> bool:
    """Two pulses leave artefacts of one shape, which a steep or clipped MEP does not have."""
    since_ms = np.arange(-1, min(SIZE_MS, second_ms - first_ms - 1), 0.25)
    first = np.interp(first_ms + since_ms, times_ms, typical_uv)
    seconds = [np.interp(second_ms + shift_ms + since_ms, times_ms, typical_uv) for shift_ms in (-0.25, 0, 0.25)]
    return bool(np.corrcoef(first, seconds)[0, 1:].max() > ALIKE)


def fitted_tail(typical_uv: np.ndarray, times_ms: np.ndarray, opening_ms: float, noise_uv: float) -> np.ndarray:
    """The decay or ringing that reaches the response window, as damped sinusoids that start at the pulse.

    Their envelope can only fall, so they cannot follow a MEP, which rises out of calm and is an outlier.
    """
    tail = np.zeros(len(times_ms))
    used = (times_ms >= TAIL_MS[0]) & (times_ms <= TAIL_MS[1])
    lead = used & (times_ms <= opening_ms)
    late_lead = lead & (times_ms >= (TAIL_MS[0] + opening_ms) / 2)
    if late_lead.sum() < 2 or np.median(np.abs(typical_uv[late_lead])) < max(SMALLEST_TAIL_UV, 2 * noise_uv):
        return tail
    from scipy.optimize import least_squares

    every = max(int(STEP_MS / (times_ms[1] - times_ms[0]) + 0.01), 1)
    since_ms, values = times_ms[used][::every] - TAIL_MS[0], typical_uv[used][::every]
    seen_uv = np.abs(typical_uv[lead]).max()
    scale_uv, in_window = max(noise_uv, 0.005 * seen_uv, 0.5), since_ms > opening_ms - TAIL_MS[0]

    def loss(modes: np.ndarray) -> float:
        return float(np.log1p(((values - _ringing(modes, since_ms)) / scale_uv) ** 2).sum())

    best = np.zeros(0)
    for _ in range(MAX_MODES):
        modes = np.append(best, _best_mode(values - _ringing(best, since_ms), since_ms, scale_uv))
        limits = np.tile([[-np.inf, -np.inf, 0, 0.5], [np.inf, np.inf, 500, 2000]], len(modes) // 4)
        for width in (10, 1):
            options = {
                "bounds": limits,
                "loss": "cauchy",
                "f_scale": width * scale_uv,
                "x_scale": "jac",
                "max_nfev": 40,
            }
            modes = least_squares(lambda tried: _ringing(tried, since_ms) - values, modes, **options).x
        if loss(modes) > 0.95 * loss(best) or np.abs(_ringing(modes, since_ms[in_window])).max() > MAX_GROWTH * seen_uv:
            break
        best = modes
    after = times_ms >= TAIL_MS[0]
    tail[after] = _ringing(best, times_ms[after] - TAIL_MS[0])
    return tail


def _ringing(modes: np.ndarray, since_ms: np.ndarray) -> np.ndarray:
    """Each mode is four numbers: the sizes of its cosine and sine, its frequency in Hz, and its decay in ms."""
    cosine, sine, hertz, decay_ms = modes.reshape(-1, 4).T[:, :, None]
    phases = 2 * np.pi * hertz * since_ms / 1000
    return (np.exp(-since_ms / decay_ms) * (cosine * np.cos(phases) + sine * np.sin(phases))).sum(axis=0)


def _best_mode(values: np.ndarray, since_ms: np.ndarray, scale_uv: float) -> np.ndarray:
    """A start for the fit: the mode of a grid that leaves the least, by reweighted least squares."""
    hertz, decays_ms = (grid.ravel() for grid in np.meshgrid(TAIL_HZ, TAIL_DECAYS_MS))
    waves = np.exp(np.outer(2j * np.pi * hertz / 1000 - 1 / decays_ms, since_ms))
    design = np.stack([waves.real, waves.imag], axis=1)
    left = np.tile(values, (len(design), 1)) * (since_ms > 10)  # at first, trust only what precedes any MEP
    for _ in range(5):
        weighted = design / (scale_uv + np.abs(left))[:, None]
        sizes = np.linalg.solve(weighted @ design.swapaxes(1, 2) + 1e-9 * np.eye(2), weighted @ values[:, None])
        left = values - (sizes * design).sum(axis=1)
    best = np.sqrt(scale_uv + np.abs(left)).sum(axis=1).argmin()
    return np.array([*sizes[best, :, 0], max(hertz[best], 0.5), decays_ms[best]])


def without_tail(
    traces_uv: np.ndarray, times_ms: np.ndarray, tail_uv: np.ndarray, opening_ms: float, noise_uv: float
) -> np.ndarray:
    """The artefact's size varies with the coil's place, so each sweep has its own, as far as noise allows."""
    lead = (times_ms >= TAIL_MS[0]) & (times_ms <= opening_ms)
    doubt = lead.sum() * (3 * noise_uv) ** 2 + 1e-9
    sizes = (traces_uv[:, lead] @ tail_uv[lead] + doubt) / (tail_uv[lead] @ tail_uv[lead] + doubt)
    return traces_uv - sizes[:, None] * tail_uv


def typical_sweep(sweeps_uv: np.ndarray) -> np.ndarray:
    """A trimmed mean. A median would jump between the sweeps that respond and those that do not."""
    trimmed = int(TRIMMED_SHARE * len(sweeps_uv))
    return np.sort(sweeps_uv, axis=0)[trimmed : len(sweeps_uv) - trimmed].mean(axis=0)
