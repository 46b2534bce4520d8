"""The recordings of a simulated recovery study."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from rehabflow.randomness import generator
from rehabflow.simulate.eeg import expected_features, write_run
from rehabflow.simulate.emg import write_emg
from rehabflow.simulate.sheets import planted_rows
from rehabflow.study.model import Run
from rehabflow.tables import write_table

TRIALS_PER_RUN = {"tiny": 10, "small": 20, "thesis": 20}
PULSES = {"tiny": 10, "small": 15, "thesis": 30}
TRUTH_COLUMNS = {
    "value": ("What the simulation planted; for ERD/ERS, the pooled ratio. `ruined` names a trial", "as the feature")
}


def write_participant(runs: Sequence[Run], affected: str, planted_path: Path, size: str, seed: int) -> None:
    """Write one participant's files where their runs point, with `truth.tsv` beside them."""
    truth: dict[tuple[str, str, str | None, float], None] = {}
    for run, values in planted_rows(runs, planted_path):
        rng = generator(seed, run.name)
        if run.modality == "eeg":
            ruined = write_run(run.path, values, affected, TRIALS_PER_RUN[size], rng)
            truth |= {(run.session, "ruined", run.name, number + 1.0): None for number in ruined.nonzero()[0]}
            features = expected_features(values)
        else:
            role = "AH" if run.hemisphere == affected else "UH"
            features = values[[f"mep_amplitude_{role}", f"mep_latency_{role}"]]
            write_emg(run.path, features.iloc[0], features.iloc[1], PULSES[size], rng)
        truth |= {(run.session, name, None, value): None for name, value in features.dropna().items()}
    table = pd.DataFrame(list(truth), columns=["session", "feature", "file", "value"])
    write_table(table.assign(participant_id=runs[0].participant_id), runs[0].path.parent / "truth.tsv", TRUTH_COLUMNS)
