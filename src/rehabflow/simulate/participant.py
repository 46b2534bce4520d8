"""Simulated recordings, written by the topics' simulators."""

from collections.abc import Mapping, Sequence
from importlib import import_module
from pathlib import Path

import pandas as pd

from rehabflow.core.errors import refusal
from rehabflow.simulate.sheets import Order, planted_rows
from rehabflow.study.model import Run
from rehabflow.tables import write_table

TRUTH_COLUMNS = {
    "value": ("What the simulation planted; for ERD/ERS, the pooled ratio. `ruined` names a trial", "as the feature")
}


def write_participant(
    runs: Sequence[Run], simulators: Mapping[str, str], affected: str, planted_path: Path, size: str, seed: int
) -> None:
    """Write one participant's files where their runs point, with any `truth.tsv` beside them.

    `simulators` names the module that writes each modality.
    """
    truth = []
    for run, planted in planted_rows(runs, planted_path):
        if run.modality not in simulators:
            remedy = "Remove its row from the recordings sheet, or choose another simulate.design."
            raise refusal(run.name, "", f"this design simulates no {run.modality}", remedy)
        rows = import_module(simulators[run.modality]).write_recording(Order(run, planted, affected, size, seed))
        truth += [(run.session, *row) for row in rows]
    if truth:
        table = pd.DataFrame(list(dict.fromkeys(truth)), columns=["session", "feature", "file", "value"])
        write_table(
            table.assign(participant_id=runs[0].participant_id), runs[0].path.parent / "truth.tsv", TRUTH_COLUMNS
        )
