"""The sheets of simulated studies."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from rehabflow.core.errors import refusal
from rehabflow.core.files import write_text
from rehabflow.study.model import Run


class Order(NamedTuple):
    """What the `write_recording` of a topic's simulator is asked for."""

    run: Run
    planted: pd.Series  # its session's row of planted.tsv
    affected: str
    size: str
    seed: int


Truth = list[tuple[str, str | None, float]]  # the feature, any file that it is about, and the planted value


def write_sheets(sheets: dict[str, pd.DataFrame], folder: Path) -> None:
    for name, sheet in sheets.items():
        write_text(
            sheet.to_csv(sep="\t", index=False, na_rep="n/a", float_format="%g", lineterminator="\n"),
            folder / f"{name}.tsv",
        )


def planted_rows(runs: Sequence[Run], path: Path) -> Iterator[tuple[Run, pd.Series]]:
    """Each run, with what is planted in its session."""
    if not path.is_file():
        raise refusal(
            path, "", "a simulated study needs this file", "Copy it from a built-in study, or clear simulate.design."
        )
    planted = pd.read_csv(path, sep="\t", dtype={"participant_id": str, "session": str}).set_index(
        ["participant_id", "session"]
    )
    for run in runs:
        if (run.participant_id, run.session) not in planted.index:
            raise refusal(path, "", f"nothing is planted for {run.participant_id}, {run.session}", "Add a row.")
        yield run, planted.loc[run.participant_id, run.session]
