"""Numbers in delimited text."""

import io
import re
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd

from rehabflow.core.errors import RecordingError, StudyError
from rehabflow.io.recording import CUT_SHORT, parsing
from rehabflow.study.cells import MISSING, PLAIN
from rehabflow.study.text import decode, read_bytes

MAX_MB = 2000


def read_lines(path: Path) -> list[str]:
    try:
        return [line for line in decode(read_bytes(path, MAX_MB), path).split("\n") if line.strip(" \t,;")]
    except StudyError as error:
        raise RecordingError(f"{error.problems[0].fault.capitalize()}. {error.problems[0].remedy}") from None


def first_line(path: Path) -> str:
    with parsing("text"), path.open("rb") as file:
        return file.read(200).replace(b"\0", b"").decode("ascii", "ignore").lstrip(' "').lower()


def delimiter_of(line: str) -> str:
    return next((mark for mark in "\t;," if mark in line), r"\s+")


def read_cells(
    lines: list[str], delimiter: str, format_name: str, texts: Iterable[int] = (), ragged: bool = False
) -> pd.DataFrame:
    """Rows of numbers, whose decimal mark may be a comma if the delimiter is not. Columns in `texts` stay text."""
    if not lines:
        raise RecordingError("The file holds no samples. Export it again.")
    if not ragged and lines[-1].count(delimiter) < lines[0].count(delimiter):
        raise RecordingError(CUT_SHORT.format("its last line is incomplete"))
    decimal = "," if delimiter != "," and any("," in line for line in lines[:100]) else "."
    missing = [spelling for text in MISSING for spelling in (text, text.upper())] + ["NaN"]
    with parsing(format_name):
        options = {"decimal": decimal, "dtype": dict.fromkeys(texts, str), "na_values": missing, "low_memory": False}
        options |= {"names": range(max(line.count(delimiter) for line in lines) + 1)} if ragged else {}
        return pd.read_csv(io.StringIO("\n".join(lines)), sep=delimiter, header=None, skipinitialspace=True, **options)


def as_numbers(cells: pd.DataFrame) -> np.ndarray:
    for column in cells:
        if not pd.api.types.is_numeric_dtype(cells[column]):
            text = next((text for text in cells[column].dropna() if not PLAIN.fullmatch(str(text).strip())), "")
            raise RecordingError(f"Column {column + 1} holds '{text}' among its numbers. Correct it.")
    return cells.to_numpy(float)


def read_matrix(path: Path) -> tuple[np.ndarray, list[str]]:
    """A table of numbers without its title, header or time column; and warnings about what was taken for those."""
    lines = read_lines(path)
    delimiter = delimiter_of(lines[-1] if lines else "")
    split = re.escape(delimiter) if len(delimiter) == 1 else delimiter

    def is_numbers(line: str) -> bool:
        cells = [part.strip(' "') for part in re.split(split, line.strip())]
        return all(PLAIN.fullmatch(cell) or cell.casefold() in MISSING for cell in cells)

    start = next((index for index, line in enumerate(lines) if is_numbers(line)), len(lines))
    matrix = as_numbers(read_cells(lines[start:], delimiter, "a table of numbers"))
    matrix = matrix[:, ~np.isnan(matrix).all(axis=0)] if np.isnan(matrix[:, -1]).all() else matrix
    warnings = []
    if _counts_up(matrix[0, 1:] if np.isnan(matrix[0, 0]) else matrix[0]):
        matrix = matrix[1:]
        warnings.append("The first row counts up evenly, and is taken for a header.")
    if matrix.shape[1] > 1 and _counts_up(matrix[:, 0]):
        matrix = matrix[:, 1:]
        warnings.append(
            "The first column counts up evenly, and is left out as times or numbers. The settings give the timing."
        )
    return matrix, warnings


def _counts_up(values: np.ndarray) -> bool:
    steps = np.diff(values)
    is_numbering = len(values) > 1 and values[0] in (0, 1) and (steps == 1).all()
    return bool(is_numbering or (len(values) > 20 and (steps > 0).all() and np.ptp(steps) < 0.5 * steps.mean()))
