"""The one sheet reader: finds the file and its header, and reads cells while collecting every problem."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple, TypeVar

from rehabflow.core.errors import Problem, StudyError, listing, refusal, suggestion
from rehabflow.core.notes import Note
from rehabflow.study import cells
from rehabflow.study.cells import BadCell
from rehabflow.study.grid import Grid, read_grids
from rehabflow.study.paths import find_file
from rehabflow.study.settings import SheetSettings
from rehabflow.study.text import fold

ENDINGS = (".tsv", ".csv", ".xlsx")
HEADER_WITHIN_ROWS = 30
T = TypeVar("T")


class Row(NamedTuple):
    number: int
    cells: dict[str, str]


@dataclass
class Findings:
    """Problems stop the run. Notes go to the exclusions or the warnings."""

    problems: list[Problem] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)


def find_sheet(folder: Path, stem: str, settings: SheetSettings) -> Path | None:
    """The file that the settings name, or else `stem` under any ending and letter case."""
    name = Path(stem).name
    if settings.path:
        try:
            return find_file(settings.path, folder)
        except BadCell as error:
            raise refusal(folder / "study.yaml", f"sheets.{name}.path", *error.args) from None
    wanted = [f"{stem}{ending}" for ending in ENDINGS]
    pattern = "/".join("*" for _ in Path(stem).parts)
    spelled = {path: path.relative_to(folder).as_posix().casefold() for path in sorted(folder.glob(pattern))}
    found = [path for path, text in spelled.items() if text in wanted]
    unread = [path for path, text in spelled.items() if text in [f"{stem}.{end}" for end in ("xls", "ods", "txt")]]
    if len(found) > 1:
        fault = f"{listing(path.name for path in found)} could each be the {name} sheet"
        raise refusal(folder, "", fault, f"Keep one, or name it in sheets.{name}.path.")
    if unread and not found:
        raise refusal(unread[0], "", "a sheet with this ending is not read", f"Save it as {listing(ENDINGS)}.")
    return found[0] if found else None


class Sheet:
    """Rows under folded headers. A cell that cannot be read adds a problem to `findings`, and gives None."""

    def __init__(self, path: Path, required: Sequence[str], settings: SheetSettings, findings: Findings) -> None:
        self.path, self.settings, self.findings = path, settings, findings
        self._renamed = {fold(theirs): fold(ours) for theirs, ours in settings.columns.items()}
        grid, header_row, header = self._find_header(required)
        self._delimiter = grid.delimiter
        names = [self._name(text) for text in header]
        self.headers = {name: text for name, text in zip(names, header, strict=True) if name}
        self._check_header(header_row, header, names)
        self.rows = [self._row(number, texts, names) for number, texts in grid.rows]

    def _name(self, header: str) -> str:
        return self._renamed.get(fold(header), fold(header))

    def _find_header(self, required: Sequence[str]) -> tuple[Grid, int, list[str]]:
        grids = read_grids(self.path)
        if self.settings.worksheet and grids[0].worksheet:
            titles = [str(grid.worksheet) for grid in grids]
            grids = [grid for grid in grids if fold(str(grid.worksheet)) == fold(self.settings.worksheet)]
            if not grids:
                fault = f"there is no worksheet '{self.settings.worksheet}'"
                raise refusal(self.path, "", fault, f"The workbook has: {listing(titles)}.")
        found, seen, errors = [], [], []
        for grid in grids:
            try:
                for number, texts in islice(grid.rows, HEADER_WITHIN_ROWS):
                    seen.append((number, texts))
                    if {*required} <= {self._name(text) for text in texts}:
                        found.append((grid, number, texts))
                        break
            except StudyError as error:  # under the wrong delimiter, sound quotes can look broken
                errors.append(error)
        if len(found) > 1 and found[0][0].worksheet:
            fault = f"the worksheets {listing(grid.worksheet for grid, _, _ in found)} could each be this sheet"
            raise refusal(self.path, "", fault, "Name one in this sheet's `worksheet` under `sheets`.")
        if found:
            return max(found, key=lambda candidate: len(candidate[2]))
        if errors:
            raise errors[0]
        raise self._no_header(required, seen)

    def _no_header(self, required: Sequence[str], seen: list[tuple[int, list[str]]]) -> StudyError:
        if not seen:
            return refusal(self.path, "", "the sheet is empty", f"Add a header with {listing(required)}.")
        number, texts = max(
            seen, key=lambda row: (len({*required} & {*map(self._name, row[1])}), sum(map(bool, row[1])))
        )
        absent = [name for name in required if name not in map(self._name, texts)]
        remedy = "Add it, or map your header to it in this sheet's `columns` under `sheets`."
        return StudyError(
            Problem(str(self.path), f"row {number}", f"no column {name} among {listing(texts)}", remedy)
            for name in absent
        )

    def _check_header(self, number: int, header: list[str], names: list[str]) -> None:
        for name in dict.fromkeys(name for name in names if name and names.count(name) > 1):
            self.problem(
                Row(number, {}), name, f"{names.count(name)} columns are read as {name}", "Rename all but one."
            )
        for theirs, ours in self.settings.columns.items():
            if fold(theirs) not in map(fold, header) and fold(ours) not in names:
                remedy = f"{suggestion(theirs, header)}The headers are: {listing(header)}."
                self.problem(Row(number, {}), "", f"no column '{theirs}', which the settings rename", remedy)

    def _row(self, number: int, texts: list[str], names: list[str]) -> Row:
        row = Row(number, {name: text for name, text in zip(names, texts, strict=False) if name})
        if self._delimiter and any(texts[len(names) :]):
            remedy = "Put quotes around any cell that holds the separator, such as a decimal comma."
            self.problem(row, "", f"{len(texts)} cells under {len(names)} headers", remedy)
        elif self._delimiter and any(names[len(texts) :]):
            self.warn(f"row {number} ends early; read as missing: {listing(filter(None, names[len(texts) :]))}")
        return row

    def problem(self, row: Row | None, column: str, fault: str, remedy: str) -> None:
        parts = [f"row {row.number}" if row else "", f"column {self.headers.get(column, column)}" if column else ""]
        self.findings.problems.append(Problem(str(self.path), ", ".join(filter(None, parts)), fault, remedy))

    def warn(self, reason: str, participant: str | None = None) -> None:
        self.findings.notes.append(Note(participant, None, self.path.name, reason, "warning"))

    def note_unused(self, used: Iterable[str], remedy: str) -> None:
        unused = [text for name, text in self.headers.items() if name not in {*used}]
        if unused:
            reason = f"Columns not used: {listing(unused)}. {remedy}"
            self.findings.notes.append(Note(None, None, self.path.name, reason, "sheet"))

    def column(self, name: str) -> list[str]:
        """The cells of a column that are not missing."""
        return [row.cells[name] for row in self.rows if not cells.is_missing(row.cells.get(name, ""))]

    def has_numbers(self, name: str) -> bool:
        """Whether any cell of a column is a number, with or without a unit after it."""
        return any(cells.PLAIN.fullmatch(text.split()[0].replace("−", "-")) for text in self.column(name))

    def read(self, row: Row, column: str, parse: Callable[[str], T], required: bool = False) -> T | None:
        text = row.cells.get(column, "")
        if cells.is_missing(text):
            if required:
                self.problem(row, column, f"'{text}' means missing" if text else "the cell is empty", "Fill it in.")
            return None
        try:
            return parse(text)
        except BadCell as error:
            self.problem(row, column, *error.args)
            return None

    def text(self, row: Row, column: str, required: bool = False) -> str | None:
        return self.read(row, column, str, required)

    def choice(self, row: Row, column: str, choices: Sequence[str], required: bool = False) -> str | None:
        def parse(text: str) -> str:
            for choice in choices:
                if fold(choice) == fold(text):
                    return choice
            raise BadCell(f"'{text}' is not known", f"Write one of: {listing(choices)}.")

        return self.read(row, column, parse, required)

    @cached_property
    def _decimal(self) -> str | None:
        if self.settings.decimal:
            return {"point": ".", "comma": ","}[self.settings.decimal]
        marks = cells.decimal_marks(chain.from_iterable(row.cells.values() for row in self.rows))
        if not marks:
            return None if self._delimiter == ";" else "."
        return marks.pop() if len(marks) == 1 else None

    def parse_number(self, text: str) -> float:
        return cells.parse_number(text, self._decimal, declared=self.settings.decimal is not None)

    def number(
        self, row: Row, column: str, low: float = -float("inf"), high: float = float("inf"), percent: float = 0
    ) -> float | None:
        """A number from `low` to `high`. `percent` is the value of 1%, in a column that may carry that sign."""

        def parse(text: str) -> float:
            signed = percent and text.endswith("%")
            value = percent * self.parse_number(text[:-1].strip()) if signed else self.parse_number(text)
            if not low <= value <= high:
                remedy = "Correct it, or write n/a if it stands for a missing value."
                raise BadCell(f"{text} is outside the range {low:g} to {high:g}", remedy)
            return value

        return self.read(row, column, parse)

    @cached_property
    def _proven_date_order(self) -> str | None:
        orders = cells.date_orders(chain.from_iterable(row.cells.values() for row in self.rows))
        return orders.pop() if len(orders) == 1 else None

    def date(self, row: Row, column: str, order: str | None) -> date | None:
        return self.read(row, column, lambda text: cells.parse_date(text, order or self._proven_date_order))

    def is_first(self, row: Row, column: str, key: object, seen: dict[object, int], what: str) -> bool:
        """False, with a problem, when an earlier row had this key."""
        if seen.setdefault(key, row.number) != row.number:
            self.problem(row, column, f"{what} is already in row {seen[key]}", "Remove or correct one of the two.")
        return seen[key] == row.number
