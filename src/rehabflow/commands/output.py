"""A command's table, printed or written to a new file."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from rehabflow.core.columns import Column
from rehabflow.core.errors import refusal
from rehabflow.tables import format_table, write_table


def check_free(output: Path | None) -> None:
    if output and (taken := [path for path in (output, output.with_suffix(".json")) if path.exists()]):
        raise refusal(taken[0], "", "the file exists", "Choose another --output, or remove it.")


def deliver(table: pd.DataFrame, columns: Mapping[str, Column], output: Path | None) -> None:
    if output:
        write_table(table.round(3), output, columns)
    else:
        print(format_table(table.round(3), columns)[0], end="")
