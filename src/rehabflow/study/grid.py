"""A delimited file or a workbook as grids of text, before any header is known."""

import csv
import io
import warnings
import zipfile
from collections.abc import Iterator
from datetime import date, datetime
from pathlib import Path
from typing import Any, NamedTuple

from rehabflow.core.errors import StudyError, refusal
from rehabflow.study.text import decode, read_bytes, tidy

MAX_MB = 20
MAX_UNPACKED_MB = 100
MAX_ROWS = 200_000
MAX_COLUMNS = 2_000
MAX_CELLS = 5_000_000
DELIMITERS = "\t;,|"


class Exact(str):
    """A workbook's numeric cell: its point is a decimal point, whatever the language of the sheet."""


class Grid(NamedTuple):
    """One way to read a file: a worksheet, or a delimiter. Rows come with their number, and only when asked for."""

    worksheet: str | None
    delimiter: str | None
    rows: Iterator[tuple[int, list[str]]]


def read_grids(path: Path) -> list[Grid]:
    content = read_bytes(path, MAX_MB)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise refusal(path, "", "this is an old .xls workbook, or one with a password", "Save it as a plain .xlsx.")
    if content.startswith(b"PK\x03\x04"):
        return _worksheets(content, path)
    text = decode(content, path)
    return [Grid(None, mark, _bounded(_delimited(text, mark, path), path)) for mark in DELIMITERS]


def _bounded(rows: Iterator[tuple[int, list[str]]], path: Path) -> Iterator[tuple[int, list[str]]]:
    count = 0
    for number, cells in rows:
        count += len(cells)
        if number > MAX_ROWS or count > MAX_CELLS or any(cells[MAX_COLUMNS:]):
            fault = f"past the limit of {MAX_ROWS} rows, {MAX_COLUMNS} columns or {MAX_CELLS} cells"
            raise refusal(path, f"row {number}", fault, "Copy the study's own rows to a new file.")
        if any(cells):
            yield number, cells


def _delimited(text: str, delimiter: str, path: Path) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    start = 1
    try:
        for cells in reader:
            # A quote that never closes swallows the rows below it.
            if any(delimiter in cell.partition("\n")[2] and cell.endswith("\n") for cell in cells):
                raise csv.Error("a quote is never closed")
            yield start, [tidy(cell) for cell in cells]
            start = reader.line_num + 1
    except csv.Error as error:
        raise refusal(path, f"row {start}", f"cannot be split into cells ({error})", "Check its quotes.") from None


def _worksheets(content: bytes, path: Path) -> list[Grid]:
    import openpyxl

    try:
        if sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(content)).infolist()) > MAX_UNPACKED_MB * 1e6:
            fault = f"the workbook unpacks to more than the limit of {MAX_UNPACKED_MB} MB"
            raise refusal(path, "", fault, "Copy the study's own rows to a new workbook.")
        with warnings.catch_warnings(action="ignore"):
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=cached)
                for cached in (True, False)
            )
    except StudyError:
        raise
    except Exception as error:  # openpyxl has no exception of its own for a damaged file
        raise _damaged(path, error) from None
    return [
        Grid(sheet.title, None, _bounded(_worksheet_rows(sheet, formulas[sheet.title], path), path))
        for sheet in values.worksheets
    ]


def _damaged(path: Path, error: Exception) -> StudyError:
    return refusal(path, "", f"the workbook cannot be opened ({error})", "Save it again as .xlsx.")


def _worksheet_rows(values: Any, formulas: Any, path: Path) -> Iterator[tuple[int, list[str]]]:
    values.reset_dimensions()
    formulas.reset_dimensions()
    rows = enumerate(zip(values.iter_rows(), formulas.iter_rows(), strict=True), start=1)
    while True:
        try:
            with warnings.catch_warnings(action="ignore"):
                number, (cells, sources) = next(rows)
        except StopIteration:
            return
        except Exception as error:
            raise _damaged(path, error) from None
        yield number, [_cell_text(cell, source) for cell, source in zip(cells, sources, strict=True)]


def _cell_text(cell: Any, source: Any) -> str:
    value = cell.value
    if value is None:
        # A formula that was never calculated shows as itself, so that it cannot pass for a missing value.
        return str(source.value) if source.data_type == "f" and cell.data_type == "n" else ""
    if isinstance(value, datetime | date):
        return value.isoformat()[:10]
    if isinstance(value, bool) or not isinstance(value, int | float):
        return tidy(str(value))
    shown = cell.number_format or ""
    if shown.endswith("%"):
        return Exact(f"{value * 100:.12g}%")
    if value == int(value):
        return Exact(str(int(value)).zfill(len(shown) if set(shown) == {"0"} else 0))
    return Exact(repr(value))
