"""Simulated BCI training studies: their sheets, and recordings with the effects that `planted.tsv` lists."""

from collections.abc import Mapping, Sequence
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from rehabflow.randomness import generator
from rehabflow.simulate import head
from rehabflow.simulate.edf import write_edf
from rehabflow.simulate.head import Source, spread_from
from rehabflow.simulate.sheets import planted_rows
from rehabflow.study.model import Run

PLACES = head.PLACES | {"POz": (0, -0.75), "Fp1": (-0.3, 0.95), "Fp2": (0.3, 0.95)}
PLACES |= {
    f"{row}{number}": (x, y)
    for row, y in [("FC", 0.25), ("CP", -0.25)]
    for number, x in [(5, -0.72), (1, -0.24), (2, 0.24), (6, 0.72)]
}
RATE_HZ = 250
CALIBRATION_TRIALS = 40


class Design(NamedTuple):
    people: int
    channels: str
    tasks: Mapping[str, str]  # cue -> the electrode under which its rhythm lies
    trials: int
    rest_s: float
    task_s: float
    width_hz: float
    rhythm_uv: float  # at 10 Hz; a faster rhythm is weaker, as the background is


DESIGNS = {
    "feedback": Design(5, "Fz Cz POz F3 F4 C3 C4 P3 P4", {"right": "C3"}, 10, 2.5, 2, 0.5, 12),
    "tdcs": Design(5, "Fp1 Fp2 FC5 FC1 FC2 FC6 C3 Cz C4 CP5 CP1 CP2 CP6", {"hand": "C3", "feet": "Cz"}, 48, 4, 5, 1, 6),
    "gait": Design(3, "Cz Pz Fz FC1 FC2 CP1 CP2 C3 C4", {"walk": "Cz"}, 12, 7, 7, 1.5, 10),
}


def training_sheets(design: str, seed: int) -> dict[str, pd.DataFrame]:
    """participants, recordings and planted.

    feedback: under FES, and not under V, accuracy rises, the ERD deepens, and Cz and P3 become coupled in imagery.
    tdcs: the dose D3 deepens the hand's ERD. gait: a beta rhythm under Cz falls in imagery.
    """
    recordings: list[dict[str, Any]] = []
    planted: list[dict[str, Any]] = []
    people = [f"S{number}" for number in range(1, DESIGNS[design].people + 1)]
    for person in people:
        rng = generator(seed, design, person)
        peak_hz = int(
            rng.integers(21, 28)
            if design == "gait"
            else rng.integers(10, 24)
            if design == "feedback"
            else rng.integers(10, 13)
        )
        level = rng.uniform(50, 62)
        sessions: list[tuple[str, str | None, dict[str, float], list[float | None]]] = []
        for scheme, step in product(["V", "FES"], range(4)) if design == "feedback" else []:
            learnt = step / 3 * (scheme == "FES")
            logged = [float(np.round(level + 28 * learnt + rng.normal(0, 4))) for _ in range(3)]
            sessions.append(
                (
                    f"{scheme}{step + 1}",
                    scheme,
                    {"right": -0.6 - 0.3 * learnt, "coupling": -0.6 + 3.2 * learnt},
                    [None, *logged],
                )
            )
        for dose in rng.permutation(["sham", "D1", "D2", "D3"]) if design == "tdcs" else []:
            sessions.append(
                (f"day{len(sessions) + 1}", dose, {"hand": -0.85 if dose == "D3" else -0.3, "feet": -0.45}, [None])
            )
        sessions += [("day1", None, {"walk": rng.uniform(-0.8, -0.6)}, [None] * 3)] * (design == "gait")
        for session, condition, changes, runs in sessions:
            who = {"participant_id": person, "session": session}
            planted.append(who | {"peak_hz": peak_hz} | changes)
            recordings += [
                who
                | {
                    "modality": "eeg",
                    "path": f"{person}/{session}_run{run}.edf",
                    "condition": condition,
                    "bci_accuracy": accuracy,
                }
                for run, accuracy in enumerate(runs, 1)
            ]
    sheets = {
        "participants": pd.DataFrame({"participant_id": people}),
        "recordings": pd.DataFrame(recordings),
        "planted": pd.DataFrame(planted),
    }
    return {name: sheet.dropna(axis="columns", how="all").round(3) for name, sheet in sheets.items()}


def simulate_training_run(
    design: Design, planted: Mapping[str, float], rng: np.random.Generator
) -> tuple[np.ndarray, list[tuple[float, str]]]:
    """Channels x samples in µV, and the cues."""
    places, period_s = {name: PLACES[name] for name in design.channels.split()}, design.rest_s + design.task_s
    times_s = np.arange(round(design.trials * period_s + 3) * RATE_HZ) / RATE_HZ
    cues_s, tasks = (
        1 + design.rest_s + period_s * np.arange(design.trials),
        rng.permutation(np.resize(list(design.tasks), design.trials)),
    )
    sources, size_uv = head.background(places), design.rhythm_uv * np.sqrt(10 / planted["peak_hz"])
    activity = [np.zeros(len(times_s))] * len(sources)
    for task, electrode in design.tasks.items():
        sources.append(
            Source(
                spread_from(PLACES[electrode], places, 0.18),
                size_uv,
                planted["peak_hz"],
                design.width_hz,
                planted[task],
            )
        )
        activity.append(head.activity_during(list(cues_s[tasks == task]), (0.1, design.task_s), times_s, 0.1))
    if "coupling" in planted:  # opposite in sign at its two ends, as a tangential source is
        weights = np.array([{"Cz": 1, "P3": -1}.get(name, 0) for name in places])
        sources.append(Source(weights, 0.8 * size_uv, planted["peak_hz"], 1.5, planted["coupling"]))
        activity.append(activity[-1])
    data = head.mix(sources, np.array(activity), RATE_HZ, rng) + head.blinks_and_hum(places, times_s, 60, rng)
    return data, list(zip(cues_s.tolist(), tasks.tolist(), strict=True))


def write_training(design: str, runs: Sequence[Run], planted_path: Path, seed: int) -> None:
    for run, planted in planted_rows(runs, planted_path):
        own = DESIGNS[design]
        if design == "feedback" and run.name.endswith("_run1.edf"):
            own = own._replace(trials=CALIBRATION_TRIALS)
        data, cues = simulate_training_run(own, planted, generator(seed, design, run.name))
        write_edf(data, DESIGNS[design].channels.split(), RATE_HZ, cues, run.path)
