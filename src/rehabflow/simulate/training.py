"""What simulated BCI training studies share: their sheets, and recordings with the effects in `planted.tsv`."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from rehabflow.simulate import head
from rehabflow.simulate.edf import write_edf
from rehabflow.simulate.head import Source, spread_from

PLACES = head.PLACES | {"POz": (0, -0.75), "Fp1": (-0.3, 0.95), "Fp2": (0.3, 0.95)}
PLACES |= {
    f"{row}{number}": (x, y)
    for row, y in [("FC", 0.25), ("CP", -0.25)]
    for number, x in [(5, -0.72), (1, -0.24), (2, 0.24), (6, 0.72)]
}
RATE_HZ = 250


class Design(NamedTuple):
    channels: str
    tasks: Mapping[str, str]  # cue -> the electrode under which its rhythm lies
    trials: int
    rest_s: float
    task_s: float
    width_hz: float
    rhythm_uv: float  # at 10 Hz; a faster rhythm is weaker, as the background is
    jitter_s: float = 0  # each rest is up to this much longer


class PlantedSession(NamedTuple):
    participant_id: str
    session: str
    condition: str | None
    planted: dict[str, float]  # `peak_hz`, and each task's change in power
    accuracies: list[float | None]  # as logged, one for each run


def training_sheets(sessions: Sequence[PlantedSession]) -> dict[str, pd.DataFrame]:
    """participants, recordings and planted."""
    recordings: list[dict[str, Any]] = []
    planted: list[dict[str, Any]] = []
    for person, session, condition, values, accuracies in sessions:
        who = {"participant_id": person, "session": session}
        planted.append(who | values)
        for run, accuracy in enumerate(accuracies, 1):
            file = {"modality": "eeg", "path": f"{person}/{session}_run{run}.edf"}
            recordings.append(who | file | {"condition": condition, "bci_accuracy": accuracy})
    sheets = {
        "participants": pd.DataFrame({"participant_id": list(dict.fromkeys(row[0] for row in sessions))}),
        "recordings": pd.DataFrame(recordings),
        "planted": pd.DataFrame(planted),
    }
    return {name: sheet.dropna(axis="columns", how="all").round(3) for name, sheet in sheets.items()}


def simulate_training_run(
    design: Design, planted: Mapping[str, float], rng: np.random.Generator
) -> tuple[np.ndarray, list[tuple[float, str]]]:
    """Channels x samples in µV, and the cues."""
    places = {name: PLACES[name] for name in design.channels.split()}
    periods_s = design.rest_s + design.task_s + rng.uniform(0, design.jitter_s, design.trials).round(2)
    times_s = np.arange(round(periods_s.sum() + 3) * RATE_HZ) / RATE_HZ
    cues_s = 1 - design.task_s + np.cumsum(periods_s)
    tasks = rng.permutation(np.resize(list(design.tasks), design.trials))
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


def write_training_run(design: Design, planted: Mapping[str, float], rng: np.random.Generator, path: Path) -> None:
    data, cues = simulate_training_run(design, planted, rng)
    write_edf(data, design.channels.split(), RATE_HZ, cues, path)
