"""Simulated surgical recordings: field potentials, EMG and acceleration, before and during dyskinesia.

Rhythms wander in frequency but keep their amplitude, so a period's power is what was planted and not a noisy draw.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from rehabflow.core.randomness import generator
from rehabflow.core.sites import OPPOSITE
from rehabflow.simulate.edf import write_edf
from rehabflow.simulate.sheets import Order, Truth

RATE_HZ, DURATION_S, INJECTION_S = 1000, 540, 205
PEOPLE, WITHOUT_SENSORS, PALLIDAL = 8, "D8", "D7"
SWEET_SPOT_MM = {"left": (-12.68, -13.53, -5.38), "right": (12.5, -12.72, -5.38)}
# Band, and the frequency of its rhythm, which avoids the mains notches.
RHYTHMS = {
    "theta": (4, 8, 6),
    "beta": (13, 30, 20),
    "gamma_high": (70, 100, 78),
    "hfo_slow": (200, 300, 225),
    "hfo_fast": (300, 400, 325),
}
RHYTHM_OVER_BACKGROUND = 12
BACKGROUND_UV2 = 2  # density at 1 Hz, falling as 1 / f
BURST_S, BURST_EVERY_S = 3, 10
PAUSED_SHARE, UNBROKEN_S = 0.2, 3  # of the seconds of dyskinesia, after its first few


def dyskinesia_sheets(seed: int) -> dict[str, pd.DataFrame]:
    """Beta falls most near the sweet spot. Theta rises in bursts, first and most opposite the side that moves."""
    recordings, planted = [], []
    for number in range(1, PEOPLE + 1):
        name, rng = f"D{number}", generator(seed, "dyskinesia", number)
        onset_s, side = int(rng.integers(290, 320)), ("left", "right")[number % 2]
        who = {"participant_id": name, "session": "surgery"}
        row: dict[str, Any] = {
            "modality": "lfp",
            "path": f"{name}/surgery.edf",
            "injection_s": INJECTION_S,
            "dyskinesia_s": onset_s + 15,
            "dyskinesia_side": side,
        }
        truth: dict[str, Any] = {
            "side": None if name == WITHOUT_SENSORS else side,
            "onset_s": onset_s,
            "theta_lead_s": int(rng.integers(15, 40)),
        }
        for hemisphere, spot in SWEET_SPOT_MM.items():
            distance_mm, direction = rng.uniform(0.5, 5), rng.normal(size=3)
            row[f"{hemisphere}_mni"] = " ".join(
                f"{value:.1f}" for value in spot + distance_mm * direction / np.linalg.norm(direction)
            )
            changes = {
                "theta": (0.9 if hemisphere == OPPOSITE[side] else 0.45) + rng.normal(0, 0.05),
                "beta": -0.7 + 0.09 * distance_mm + rng.normal(0, 0.04),
            }
            changes |= {
                "gamma_high": rng.uniform(-0.1, 0.1),
                "hfo_slow": rng.uniform(-0.4, -0.2),
                "hfo_fast": rng.uniform(0.2, 0.5),
            }
            truth |= {f"{band}_{hemisphere}": change for band, change in changes.items()}
        recordings.append(who | row | {"target": "GPi" if name == PALLIDAL else "STN"})
        planted.append(who | truth)
    sheets = {"recordings": pd.DataFrame(recordings), "planted": pd.DataFrame(planted).round(3)}
    return {"participants": sheets["planted"][["participant_id"]], **sheets}


def simulate_lfp(
    planted: Mapping[str, Any], hemisphere: str, times_s: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    rate_hz = 1 / times_s[1]
    hertz = np.fft.rfftfreq(len(times_s), times_s[1])
    signal = np.fft.irfft(
        np.fft.rfft(rng.normal(size=len(times_s))) * np.sqrt(BACKGROUND_UV2 / hertz.clip(min=1) * rate_hz / 2),
        len(times_s),
    )
    for band, (low, high, peak_hz) in RHYTHMS.items():
        background = BACKGROUND_UV2 * np.log(high / low)
        start_s, duty = planted["onset_s"], 1.0
        if band == "theta":
            start_s, duty = start_s - planted["theta_lead_s"] * (hemisphere != planted["side"]), BURST_S / BURST_EVERY_S
        raised = (times_s >= start_s) & ((times_s - start_s) % BURST_EVERY_S < duty * BURST_EVERY_S)
        power = background * (
            RHYTHM_OVER_BACKGROUND + (RHYTHM_OVER_BACKGROUND + 1) * planted[f"{band}_{hemisphere}"] / duty * raised
        )
        wander_hz = (
            0.02
            * peak_hz
            * np.interp(times_s, np.arange(times_s[-1] + 1), rng.uniform(-1, 1, len(np.arange(times_s[-1] + 1))))
        )
        signal += np.sqrt(2 * power) * np.sin(2 * np.pi * np.cumsum(peak_hz + wander_hz) / rate_hz)
    return signal + 10 * np.sin(2 * np.pi * 50 * times_s)


def simulate_surgery(planted: Mapping[str, Any], rng: np.random.Generator) -> dict[str, np.ndarray]:
    """Channels by name. The other side of the body follows 40 s after the first; with no `onset_s` nothing moves."""
    times_s = np.arange(DURATION_S * RATE_HZ) / RATE_HZ
    channels = {f"LFP_{side[0].upper()}": simulate_lfp(planted, side, times_s, rng) for side in SWEET_SPOT_MM}
    for side in SWEET_SPOT_MM if pd.notna(planted["side"]) else []:
        moving = times_s >= planted["onset_s"] + 40 * (side != planted["side"])
        pauses = rng.random(DURATION_S) < PAUSED_SHARE
        moving &= ~pauses[times_s.astype(int)] | ~np.roll(moving, UNBROKEN_S * RATE_HZ)
        sway = moving * (1 + 0.3 * np.sin(2 * np.pi * 0.13 * times_s))
        channels[f"EMG_{side[0].upper()}"] = rng.normal(0, 8, len(times_s)) * (
            1 + 3 * sway * np.abs(np.sin(2 * np.pi * 1.3 * times_s))
        )
        for axis, gravity in zip("XYZ", (0, 0, 1000), strict=True):
            wave = np.sin(2 * np.pi * rng.uniform(1, 3) * times_s + rng.uniform(0, 7))
            channels[f"ACC_{side[0].upper()}{axis}"] = gravity + rng.normal(0, 10, len(times_s)) + 80 * sway * wave
    return channels


def write_recording(order: Order) -> Truth:
    channels = simulate_surgery(order.planted, generator(order.seed, order.run.name))
    write_edf(np.array(list(channels.values())), list(channels), RATE_HZ, [], order.run.path)
    return []
