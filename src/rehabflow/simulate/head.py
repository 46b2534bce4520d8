"""A toy head: sources of Gaussian noise with known spectra, spread over the electrodes by volume conduction."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

# Seen from above, with the ears at x = -1 and 1.
PLACES = {
    "F3": (-0.4, 0.55), "C3": (-0.5, 0.0), "T7": (-1.0, 0.0), "P3": (-0.4, -0.55),
    "Fz": (0.0, 0.5), "Cz": (0.0, 0.0), "Pz": (0.0, -0.5),
    "F4": (0.4, 0.55), "C4": (0.5, 0.0), "T8": (1.0, 0.0), "P4": (0.4, -0.55),
}  # fmt: skip
SPREAD = 0.33
SENSOR_NOISE = 0.02  # µV² / Hz
BLINK_UV, BLINK_S, BLINKS_PER_S = 120, 0.08, 0.2


class Source(NamedTuple):
    """A Gaussian spectrum, or 1/f when `peak_hz` is 0. In the task its power is `1 + change` times that at rest."""

    weights: np.ndarray
    rms_uv: float
    peak_hz: float = 0
    width_hz: float = 1
    change: float = 0

    def density(self, hertz: np.ndarray) -> np.ndarray:
        """One-sided, in µV² / Hz."""
        if not self.peak_hz:
            return self.rms_uv**2 / 5 / np.maximum(hertz, 1)
        return (
            self.rms_uv**2
            * np.exp(-0.5 * ((hertz - self.peak_hz) / self.width_hz) ** 2)
            / (self.width_hz * np.sqrt(2 * np.pi))
        )


def spread_from(
    place: tuple[float, float], places: Mapping[str, tuple[float, float]], spread: float = SPREAD
) -> np.ndarray:
    return np.exp(-0.5 * (np.linalg.norm(np.array(list(places.values())) - place, axis=1) / spread) ** 2)


def background(places: Mapping[str, tuple[float, float]], rms_uv: float = 9) -> list[Source]:
    return [Source(spread_from(place, places), rms_uv) for place in places.values()]


def mix(sources: Sequence[Source], activity: np.ndarray, rate_hz: float, rng: np.random.Generator) -> np.ndarray:
    """Electrodes x samples. `activity`, for all sources or for each, is 0 at rest and 1 in the task."""
    length = activity.shape[-1]
    hertz = np.fft.rfftfreq(length, 1 / rate_hz)
    shape = np.sqrt(np.array([source.density(hertz) for source in sources]) * rate_hz / 2)
    waves = np.fft.irfft(np.fft.rfft(rng.standard_normal((len(sources), length))) * shape, length)
    waves *= np.sqrt(1 + np.array([[source.change] for source in sources]) * activity)
    data = np.array([source.weights for source in sources]).T @ waves
    return data + rng.standard_normal(data.shape) * np.sqrt(SENSOR_NOISE * rate_hz / 2)


def cross_spectra(sources: Sequence[Source], hertz: np.ndarray, in_task: bool) -> np.ndarray:
    """The exact frequencies x electrodes x electrodes spectra of `mix`, after an average reference."""
    count = len(sources[0].weights)
    reference = np.eye(count) - 1 / count
    weights = np.array([reference @ source.weights for source in sources])
    density = np.array([source.density(hertz) * (1 + source.change * in_task) for source in sources])
    return np.einsum("sf,si,sj->fij", density, weights, weights) + SENSOR_NOISE * reference


def activity_during(
    cues_s: Sequence[float], span_s: tuple[float, float], times_s: np.ndarray, ramp_s: float = 0.3
) -> np.ndarray:
    """1 throughout `span_s` after each cue, with a ramp on either side."""
    activity = np.zeros(len(times_s))
    for cue_s in cues_s:
        corners_s = cue_s + np.array([span_s[0] - ramp_s, *span_s, span_s[1] + ramp_s])
        activity += np.interp(times_s, corners_s, [0, 1, 1, 0])
    return activity


def blinks_and_hum(
    places: Mapping[str, tuple[float, float]], times_s: np.ndarray, line_hz: float, rng: np.random.Generator
) -> np.ndarray:
    eyes = np.zeros(len(times_s))
    for blink_s in rng.uniform(0, times_s[-1], round(BLINKS_PER_S * times_s[-1])):
        near = slice(*np.searchsorted(times_s, [blink_s - 6 * BLINK_S, blink_s + 6 * BLINK_S]))
        eyes[near] += BLINK_UV * np.exp(-0.5 * ((times_s[near] - blink_s) / BLINK_S) ** 2)
    hum = np.sin(2 * np.pi * line_hz * times_s + rng.uniform(0, 2 * np.pi))
    return np.outer(spread_from((0, 1.1), places, 0.5), eyes) + np.outer(rng.uniform(5, 20, len(places)), hum)
