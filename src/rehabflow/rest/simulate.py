"""Simulated resting EEG that slows over the lesion."""

import numpy as np

from rehabflow.core.randomness import generator
from rehabflow.core.sites import mirror_channel
from rehabflow.simulate import head
from rehabflow.simulate.edf import write_edf
from rehabflow.simulate.head import PLACES, Source, spread_from
from rehabflow.simulate.sheets import Order, Truth

RATE_HZ, DURATION_S = 128, 70


def write_recording(order: Order) -> Truth:
    rng, times_s = generator(order.seed, order.run.name), np.arange(DURATION_S * RATE_HZ) / RATE_HZ
    sources = [
        *head.background(PLACES),
        Source(spread_from((0, -0.7), PLACES, 0.6), 12, order.planted["mu_hz"], 1),
        Source(spread_from(PLACES["C3"], PLACES, 0.3), order.planted["slowing_uv"], 2.5, 0.8),
    ]
    names = [name if order.affected == "left" else mirror_channel(name) for name in PLACES]
    write_edf(head.mix(sources, np.zeros(len(times_s)), RATE_HZ, rng), names, RATE_HZ, [], order.run.path)
    return []
