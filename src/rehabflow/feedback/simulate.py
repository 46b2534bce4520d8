"""A simulated feedback study.

Under FES, and not under V, accuracy rises, the ERD deepens, and Cz and P3 become coupled in imagery.
"""

from itertools import product

import numpy as np
import pandas as pd

from rehabflow.core.randomness import generator
from rehabflow.simulate.sheets import Order, Truth
from rehabflow.simulate.training import Design, PlantedSession, training_sheets, write_training_run

DESIGN = Design(
    "Fz Cz POz F3 F4 C3 C4 P3 P4",
    {"right": "C3"},
    trials=10,
    rest_s=2.5,
    task_s=2,
    width_hz=0.5,
    rhythm_uv=12,
    jitter_s=0.5,
)
PEOPLE = ("S1", "S2", "S3", "S4", "S5")
CALIBRATION_TRIALS = 40


def sheets(seed: int) -> dict[str, pd.DataFrame]:
    sessions = []
    for person in PEOPLE:
        rng = generator(seed, "feedback", person)
        peak_hz, level = int(rng.integers(10, 24)), rng.uniform(50, 62)
        for scheme, step in product(["V", "FES"], range(4)):
            learnt = step / 3 * (scheme == "FES")
            logged = [float(np.round(level + 28 * learnt + rng.normal(0, 4))) for _ in range(3)]
            planted = {"peak_hz": peak_hz, "right": -0.45 - 0.45 * learnt, "coupling": -0.6 + 3.2 * learnt}
            sessions.append(PlantedSession(person, f"{scheme}{step + 1}", scheme, planted, [None, *logged]))
    return training_sheets(sessions)


def write_recording(order: Order) -> Truth:
    design = DESIGN._replace(trials=CALIBRATION_TRIALS) if order.run.name.endswith("_run1.edf") else DESIGN
    write_training_run(design, order.planted, generator(order.seed, "feedback", order.run.name), order.run.path)
    return []
