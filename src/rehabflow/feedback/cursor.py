"""The online cursor decoder, replayed."""

import numpy as np

WINDOW_S, STEP_S, MEMORY_S = 0.5, 0.125, 4
MODEL_S = 16 / 256  # the past that the model sees: order 16 at the thesis's rate. A shorter one blurs mu into beta
OFFSETS_HZ = -1.5 + 0.2 * np.arange(15)  # the thesis's grid, which ends at +1.3 Hz


def burg(windows: np.ndarray, order: int) -> tuple[np.ndarray, np.ndarray]:
    """Burg's prediction-error filters (leading 1) and their error variances, for all rows at once."""
    forward = backward = windows - windows.mean(axis=1, keepdims=True)
    filters, variance = np.ones((len(windows), 1)), (forward**2).mean(axis=1)
    for _ in range(order):
        forward, backward = forward[:, 1:], backward[:, :-1]
        energy = np.einsum("ij,ij->i", forward, forward) + np.einsum("ij,ij->i", backward, backward)
        reflection = (-2 * np.einsum("ij,ij->i", forward, backward) / np.maximum(energy, 1e-30))[:, None]
        forward, backward = forward + reflection * backward, backward + reflection * forward
        filters = np.pad(filters, ((0, 0), (0, 1)))
        filters, variance = filters + reflection * filters[:, ::-1], variance * (1 - reflection[:, 0] ** 2)
    return filters, variance


def control_signal(laplacian_uv: np.ndarray, rate_hz: float, frequency_hz: float) -> tuple[np.ndarray, np.ndarray]:
    """Times, and s = -(c - its mean over the 4 s before), where c is the amplitude around the frequency.

    Positive means imagery. Each value uses only earlier samples.
    """
    length, step = round(WINDOW_S * rate_hz), round(STEP_S * rate_hz)
    order = round(MODEL_S * rate_hz)
    filters, variance = burg(np.lib.stride_tricks.sliding_window_view(laplacian_uv, length)[::step], order)
    waves = np.exp(-2j * np.pi * np.outer(np.arange(order + 1), frequency_hz + OFFSETS_HZ) / rate_hz)
    amplitude = np.sqrt((variance[:, None] / np.abs(filters @ waves) ** 2).sum(axis=1))
    index = np.arange(1, len(amplitude))
    first = np.maximum(index - round(MEMORY_S * rate_hz / step), 0)
    total = np.append(0, np.cumsum(amplitude))
    recent_mean = (total[index] - total[first]) / (index - first)
    return (length + step * index) / rate_hz, recent_mean - amplitude[1:]


def replay_accuracy(times_s: np.ndarray, control: np.ndarray, imagery_s: np.ndarray, rest_s: np.ndarray) -> float:
    """Percent of the periods (rows of start and stop) in which the summed control signal has the right sign."""
    is_right = []
    for periods_s, sign in [(imagery_s, 1), (rest_s, -1)]:
        for start_s, stop_s in periods_s:
            is_right.append(sign * control[(times_s > start_s) & (times_s <= stop_s)].sum() > 0)
    return 100 * float(np.mean(is_right))
