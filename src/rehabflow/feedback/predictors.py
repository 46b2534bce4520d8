"""The two spectral predictors of BCI performance."""

from collections.abc import Sequence

import numpy as np

from rehabflow.core.errors import Skipped
from rehabflow.eeg.spectra import laplacian_weights, trial_spectra
from rehabflow.feedback import messages
from rehabflow.feedback.settings import Feedback

BANDS = {"theta": (4, 8), "alpha": (8, 13), "beta": (13, 30), "gamma": (30, 70)}
CENTRAL = ("C3", "Cz", "C4")


def relative_power(segments: np.ndarray, weights: np.ndarray, rate_hz: float, settings: Feedback) -> np.ndarray:
    """Segments x bands: power over the 4-70 Hz total, averaged over the filtered channels. Bands exclude their top."""
    top_hz = BANDS["gamma"][1]
    if rate_hz < 2 * top_hz:
        raise Skipped(messages.TOO_SLOW_FOR_GAMMA(rate_hz=rate_hz, top_hz=top_hz, least_hz=2 * top_hz))
    hertz, power = trial_spectra(weights @ segments, rate_hz, top_hz - 1)
    relative = power / power[..., hertz >= BANDS["theta"][0]].sum(axis=-1, keepdims=True)
    combine = np.mean if settings.band_power == "mean" else np.sum
    return np.stack(
        [combine(relative[..., (hertz >= low) & (hertz < high)], axis=-1).mean(axis=1) for low, high in BANDS.values()],
        axis=1,
    )


def predictor_bands(
    name: str, task: np.ndarray, rest: np.ndarray, channels: Sequence[str], rate_hz: float, settings: Feedback
) -> np.ndarray:
    if name == "pp":
        return relative_power(
            rest, laplacian_weights(dict.fromkeys(["C3", "C4"], CENTRAL), channels), rate_hz, settings
        )
    return relative_power(
        task, laplacian_weights(dict.fromkeys(settings.engagement_channels, channels), channels), rate_hz, settings
    )


def predictor(name: str, bands: np.ndarray) -> float:
    """PP = (alpha + beta) / (theta + gamma) at rest; engagement = beta / (alpha + theta) in imagery."""
    theta, alpha, beta, gamma = bands.mean(axis=0)
    return float((alpha + beta) / (theta + gamma) if name == "pp" else beta / (alpha + theta))
