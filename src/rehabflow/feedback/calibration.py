"""r² maps, and the channel and frequency that they choose."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rehabflow.core.errors import Skipped
from rehabflow.feedback import messages


class Choice(NamedTuple):
    channel: str
    frequency_hz: float
    r2: float
    p_selection: float


def signed_r2(power: np.ndarray, imagery: np.ndarray) -> np.ndarray:
    """Squared correlation of power (trials x ...) with each row of labels, negative where imagery lowers the power."""
    values = power.reshape(len(power), -1)
    values = values - values.mean(axis=0)
    values = values / np.maximum(np.linalg.norm(values, axis=0), 1e-30)
    labels = imagery - imagery.mean(axis=-1, keepdims=True)
    r = (labels / np.linalg.norm(labels, axis=-1, keepdims=True)) @ values
    return (r * np.abs(r)).reshape(*imagery.shape[:-1], *power.shape[1:])


def choose(
    task: np.ndarray,
    rest: np.ndarray,
    hertz: np.ndarray,
    channels: Sequence[str],
    candidates: Sequence[str],
    band_hz: tuple[float, float],
    shuffles: int,
    rng: np.random.Generator,
) -> Choice:
    """The largest r² over the sensorimotor `candidates` at which imagery lowers the power.

    `p_selection` repeats that choice on shuffled labels, since the best of many cells is never 0.
    """
    names = [name for name in candidates if name in channels]
    if not names:
        raise Skipped(messages.NO_CORTEX_CHANNEL(channels=candidates))
    inside = (hertz >= band_hz[0]) & (hertz <= band_hz[1])
    power = np.concatenate([task, rest])[:, [channels.index(name) for name in names]][..., inside]
    imagery = np.repeat([1.0, 0.0], [len(task), len(rest)])
    falls = -signed_r2(power, imagery)
    if falls.max(initial=0) <= 0:
        raise Skipped(messages.NO_FALL(channels=names))
    channel, frequency = np.unravel_index(falls.argmax(), falls.shape)
    shuffled = (-signed_r2(power, rng.permuted(np.tile(imagery, (shuffles, 1)), axis=1))).max(axis=(1, 2))
    return Choice(
        names[channel], hertz[inside][frequency], falls.max(), (1 + np.sum(shuffled >= falls.max())) / (1 + shuffles)
    )
