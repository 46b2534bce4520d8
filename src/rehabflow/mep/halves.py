"""The MEP features from random halves of a session's sweeps, for their reliability."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from rehabflow.core.randomness import generator
from rehabflow.mep.blocks import as_block
from rehabflow.mep.settings import Tms
from rehabflow.mep.status import status_of
from rehabflow.stats.halves import HALVES_TABLE, first_session, halves_table
from rehabflow.tables import stack


def mep_halves(sweeps: pd.DataFrame, visits: Sequence[str], settings: Tms, seed: int) -> pd.DataFrame:
    parts = [pd.DataFrame(columns=HALVES_TABLE)]
    sweeps = sweeps[sweeps.main & sweeps.counted] if len(sweeps) else sweeps
    first = sweeps[sweeps.session == first_session(sweeps.session, visits)]
    for (person, role), own in first.groupby(["participant_id", "role"]):
        halves = _of_hemisphere(own, role, settings, generator(seed, "halves", person, role))
        parts.append(halves.assign(participant_id=person))
    return stack(parts)


def _of_hemisphere(sweeps: pd.DataFrame, role: str, settings: Tms, rng: np.random.Generator) -> pd.DataFrame:
    block, is_kept = as_block(sweeps), sweeps.kept.to_numpy(bool)
    sizes = sweeps[["amplitude_uv", "area_uv_ms", "latency_ms", "peak_to_peak_uv"]].to_numpy(float)

    def features(rows: np.ndarray) -> dict[str, float]:
        kept = rows[is_kept[rows]]
        amplitude, area, latency = sizes[kept, :3].mean(axis=0) if len(kept) else (0, 0, np.nan)
        values = {"amplitude": amplitude, "area": area, "latency": latency}
        values |= {"amplitude_all": sizes[rows, 3].mean(), "persistence": len(kept) / len(rows)}
        if role == "AH":
            values["present"] = len(kept) > 0
            values["status"] = status_of(block.only(rows), settings, rng).status == "positive"
        return {f"mep_{name}_{role}": float(value) for name, value in values.items()}

    return halves_table(len(sweeps), features, rng)
