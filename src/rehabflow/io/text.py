"""Numbers in delimited text."""

import io
import re
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd

from rehabflow.core.errors import RecordingError, StudyError
from rehabflow.core.messages import Said
from rehabflow.io import messages
from rehabflow.io.recording import parsing
from rehabflow.study.cells import MISSING, PLAIN
from rehabflow.study.text import decode

MAX_MB = 2000


def read_lines(path: Path) -> list[str]:
    try:
        text = decode(_read_bytes(path), path)
    except StudyError:
        raise RecordingError(messages.NOT_TEXT(file=path.name)) from None
    return [line for line in text.split("\n") if line.strip(" \t,;")]


def _read_bytes(path: Path) -> bytes:
    try:
        if not path.is_file():
            raise RecordingError(messages.NOT_A_FILE(file=path.name))
        if path.stat().st_size > MAX_MB * 1e6:
            raise RecordingError(messages.TOO_LARGE(file=path.name, limit_mb=MAX_MB))
        return path.read_bytes()
    except OSError as error:
        raise RecordingError(messages.CANNOT_OPEN(file=path.name, cause=error.strerror)) from None


def first_line(path: Path) -> str:
    with parsing(messages.TEXT()), path.open("rb") as file:
        return file.read(200).replace(b"\0", b"").decode("ascii", "ignore").lstrip(' "').lower()


def delimiter_of(line: str) -> str:
    return next((mark for mark in "\t;," if mark in line), r"\s+")


def read_cells(
    lines: list[str], delimiter: str, format_name: str, texts: Iterable[int] = (), ragged: bool = False
) -> pd.DataFrame:
    """Rows of numbers, whose decimal mark may be a comma if the delimiter is not. Columns in `texts` stay text."""
    if not lines:
        raise RecordingError(messages.NO_SAMPLES())
    if not ragged and lines[-1].count(delimiter) < lines[0].count(delimiter):
        raise RecordingError(messages.CUT_IN_LINE())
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
            raise RecordingError(messages.WORD_AMONG_NUMBERS(column=column + 1, text=text))
    return cells.to_numpy(float)


def read_matrix(path: Path) -> tuple[np.ndarray, list[Said]]:
    """A table of numbers without its title, header or time column; and warnings about what was taken for those."""
    lines = read_lines(path)
    delimiter = delimiter_of(lines[-1] if lines else "")
    split = re.escape(delimiter) if len(delimiter) == 1 else delimiter

    def is_numbers(line: str) -> bool:
        cells = [part.strip(' "') for part in re.split(split, line.strip())]
        return all(PLAIN.fullmatch(cell) or cell.casefold() in MISSING for cell in cells)

    start = next((index for index, line in enumerate(lines) if is_numbers(line)), len(lines))
    matrix = as_numbers(read_cells(lines[start:], delimiter, messages.TABLE_OF_NUMBERS()))
    matrix = matrix[:, ~np.isnan(matrix).all(axis=0)] if np.isnan(matrix[:, -1]).all() else matrix
    warnings = []
    if _counts_up(matrix[0, 1:] if np.isnan(matrix[0, 0]) else matrix[0]):
        matrix = matrix[1:]
        warnings.append(messages.FIRST_ROW_AS_HEADER())
    if matrix.shape[1] > 1 and _counts_up(matrix[:, 0]):
        matrix = matrix[:, 1:]
        warnings.append(messages.FIRST_COLUMN_LEFT_OUT())
    return matrix, warnings


def _counts_up(values: np.ndarray) -> bool:
    steps = np.diff(values)
    is_numbering = len(values) > 1 and values[0] in (0, 1) and (steps == 1).all()
    return bool(is_numbering or (len(values) > 20 and (steps > 0).all() and np.ptp(steps) < 0.5 * steps.mean()))
