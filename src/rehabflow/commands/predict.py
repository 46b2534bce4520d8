"""`rehabflow predict`: the prognosis of a folder's participants, from a study that has been run."""

import sys
from pathlib import Path

import pandas as pd

from rehabflow.commands.new_patients import NewPatients
from rehabflow.commands.output import check_free, deliver
from rehabflow.core.errors import refusal
from rehabflow.prognosis.columns import PREDICT_COLUMNS
from rehabflow.tables import stack

NOTICE = "rehabflow is a research tool, not a medical device. Do not base a patient's care on these numbers."


def predict(results: Path, folder: Path, model: str, output: Path | None, plugins: list[str] | None = None) -> None:
    check_free(output)
    new = NewPatients(results, folder, plugins)
    table = stack(new.predict(name, model) for name in new.outcomes)[
        ["participant_id", "outcome", "model", *PREDICT_COLUMNS]
    ]
    if table.predicted_gain.isna().all():
        visit = new.study.settings.visits[0]
        remedy = f"Give each participant's scores at {visit}, and the features or recordings that the study had."
        raise refusal(folder, "", f"nobody can be predicted ({table.warnings.iloc[0]})", remedy)
    table["warnings"] = [
        "; ".join([*new.cautions, *([] if pd.isna(text) else [text])]) or None for text in table.warnings
    ]
    print(NOTICE, file=sys.stderr)
    if table.warnings.notna().any():
        print(
            f"Warning: {table.warnings.count()} of {len(table)} predictions have warnings; see their last column.",
            file=sys.stderr,
        )
    deliver(table, PREDICT_COLUMNS, output)
