"""What in a field potential is not from the brain: pops and cautery, the heartbeat, and a change of gain."""

import numpy as np
from scipy import ndimage, stats

from rehabflow.core.messages import Said
from rehabflow.dyskinesia import messages
from rehabflow.dyskinesia.spectra import Spectrum

PIECE_S, USUAL_OVER_S = 0.5, 30
SLOW_FACTOR = 3
SPIKY_KURTOSIS = 10  # noise has 3, and beta that comes in bursts about 5
GAIN_RATIO, FILTER_RATIO = 1.8, 10


def spoiled_samples(signal_uv: np.ndarray, rate_hz: float, ratio: float | None) -> np.ndarray:
    """Where the signal's slope peaks `ratio` times higher than is usual around then, and next to that.

    The signal itself must peak far higher still, since a burst of theta or beta is large too.
    """
    if not ratio:
        return np.zeros(len(signal_uv), bool)
    length = round(PIECE_S * rate_hz)
    starts = np.arange(0, len(signal_uv), length)
    spoiled = np.zeros(len(starts), bool)
    for values, limit in [(np.gradient(signal_uv), ratio), (signal_uv, SLOW_FACTOR * ratio)]:
        peaks = np.maximum.reduceat(np.abs(values), starts)
        # Over three pieces, so that the usual peak includes a heartbeat, which cannot be cut out.
        usual = ndimage.median_filter(ndimage.maximum_filter1d(peaks, 3), round(USUAL_OVER_S / PIECE_S))
        spoiled |= peaks > limit * usual
    return np.repeat(ndimage.binary_dilation(spoiled), length)[: len(signal_uv)]


def doubts(sound_uv: list[np.ndarray], off: Spectrum, on: Spectrum) -> list[Said]:
    """`sound_uv` holds the samples of OFF and of ON that are analysed."""
    found = []
    if max(stats.kurtosis(period, fisher=False) for period in sound_uv) > SPIKY_KURTOSIS:
        found.append(messages.SHARP_PEAKS())
    ratios = on.joined[1:] / off.joined[1:]
    low, middle, high = np.percentile(ratios, [20, 50, 80])
    top = np.median(ratios[-len(ratios) // 10 :])
    if low > GAIN_RATIO or high < 1 / GAIN_RATIO:
        found.append(messages.CHANGED_GAIN(ratio=middle))
    elif not 1 / FILTER_RATIO < top < FILTER_RATIO:
        found.append(messages.CHANGED_FILTER(ratio=top))
    return found
