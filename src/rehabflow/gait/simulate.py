"""A simulated gait study, in which a beta rhythm under Cz falls in imagery."""

import pandas as pd

from rehabflow.core.randomness import generator
from rehabflow.simulate.sheets import Order, Truth
from rehabflow.simulate.training import Design, PlantedSession, training_sheets, write_training_run

DESIGN = Design(
    "Cz Pz Fz FC1 FC2 CP1 CP2 C3 C4",
    {"walk": "Cz"},
    trials=12,
    rest_s=6,
    task_s=7,
    width_hz=1.5,
    rhythm_uv=10,
    jitter_s=6,
)
PEOPLE = ("S1", "S2", "S3")


def sheets(seed: int) -> dict[str, pd.DataFrame]:
    sessions = []
    for person in PEOPLE:
        rng = generator(seed, "gait", person)
        peak_hz = int(rng.integers(21, 28))
        rng.random()  # the committed sheets depend on the order of the draws
        planted = {"peak_hz": peak_hz, "walk": rng.uniform(-0.8, -0.6)}
        sessions.append(PlantedSession(person, "day1", None, planted, [None] * 3))
    return training_sheets(sessions)


def write_recording(order: Order) -> Truth:
    write_training_run(DESIGN, order.planted, generator(order.seed, "gait", order.run.name), order.run.path)
    return []
