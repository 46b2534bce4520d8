"""A simulated tDCS study, in which the dose D3 deepens the hand's ERD."""

import pandas as pd

from rehabflow.core.randomness import generator
from rehabflow.simulate.sheets import Order, Truth
from rehabflow.simulate.training import Design, PlantedSession, training_sheets, write_training_run

CHANNELS = "Fp1 Fp2 FC5 FC1 FC2 FC6 C3 Cz C4 CP5 CP1 CP2 CP6"
DESIGN = Design(
    CHANNELS, {"hand": "C3", "feet": "Cz"}, trials=48, rest_s=4, task_s=5, width_hz=1, rhythm_uv=6, jitter_s=0.5
)
PEOPLE = ("S1", "S2", "S3", "S4", "S5")


def sheets(seed: int) -> dict[str, pd.DataFrame]:
    sessions = []
    for person in PEOPLE:
        rng = generator(seed, "tdcs", person)
        peak_hz = int(rng.integers(10, 13))
        rng.random()  # the committed sheets depend on the order of the draws
        for day, dose in enumerate(rng.permutation(["sham", "D1", "D2", "D3"]), 1):
            planted = {"peak_hz": peak_hz, "hand": -0.85 if dose == "D3" else -0.3, "feet": -0.45}
            sessions.append(PlantedSession(person, f"day{day}", dose, planted, [None]))
    return training_sheets(sessions)


def write_recording(order: Order) -> Truth:
    write_training_run(DESIGN, order.planted, generator(order.seed, "tdcs", order.run.name), order.run.path)
    return []
