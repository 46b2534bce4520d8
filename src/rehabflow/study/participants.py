"""The participants sheet, and references to it from the other sheets."""

from datetime import date

from rehabflow.core.errors import listing, suggestion
from rehabflow.core.sites import OPPOSITE
from rehabflow.study.cells import check_identifier, parse_side
from rehabflow.study.model import Record
from rehabflow.study.settings import Settings
from rehabflow.study.sheet import Row, Sheet
from rehabflow.study.text import fold

OWN_COLUMNS = ("participant_id", "paretic_hand", "affected_hemisphere", "sequence", "group")
SUMMARY_WORDS = ("total", "totals", "sum", "suma", "mean", "media", "average", "promedio", "median", "mediana", "```")


class Roster:
    """The participants, by identifier."""

    def __init__(self, sheet: Sheet, settings: Settings) -> None:
        self.sheet = sheet
        self.records: dict[str, Record] = {}
        self._rows: dict[str, Row] = {}
        self._date_order = settings.sheets.date_order
        self._covariates = {name: self._is_numeric(name) for name in settings.covariates if name not in OWN_COLUMNS}
        self._groups = {text.casefold(): str(text) for text in sorted(sheet.column("group"), reverse=True)}
        seen: dict[object, int] = {}
        for row in sheet.rows:
            name = sheet.read(row, "participant_id", lambda text: check_identifier(str(text)), required=True)
            if name and fold(name) in SUMMARY_WORDS:
                sheet.problem(
                    row, "participant_id", f"'{name}' looks like a summary, not a participant", "Remove the row."
                )
            what = f"'{name}' (in this or another letter case)"
            if name and sheet.is_first(row, "participant_id", name.casefold(), seen, what):
                self.records[name], self._rows[name] = self._record(name, row), row
        self._spelled = {name.casefold(): name for name in self.records}
        if not sheet.rows:
            sheet.problem(None, "", "there are no participants", "Add a row for each.")
        for name in settings.covariates:
            if not sheet.column(fold(name)) and name not in ("paretic_hand", "affected_hemisphere"):
                remedy = f"{suggestion(name, sheet.headers)}The columns are: {listing(sheet.headers.values())}."
                sheet.problem(None, "", f"no values for '{name}', which the settings name as a covariate", remedy)

    def _is_numeric(self, name: str) -> bool:
        """A covariate is numeric when any cell is, so that one stray word is an error and not a new category."""
        return self.sheet.has_numbers(fold(name))

    def _record(self, name: str, row: Row) -> Record:
        sheet = self.sheet
        hand = sheet.read(row, "paretic_hand", parse_side)
        hemisphere = sheet.read(row, "affected_hemisphere", parse_side)
        if hand and hand == hemisphere:
            fault = f"the paretic hand and the affected hemisphere contradict each other: both are {hand}"
            sheet.problem(row, "affected_hemisphere", fault, "They are on opposite sides: correct one, or clear it.")
        hemisphere = hemisphere or OPPOSITE.get(hand or "")
        record: Record = {
            "participant_id": name,
            "paretic_hand": OPPOSITE.get(hemisphere or ""),
            "affected_hemisphere": hemisphere,
            "sequence": sheet.choice(row, "sequence", ["AB", "BA"]),
            "group": sheet.read(row, "group", lambda text: self._groups[text.casefold()]),
        }
        for column, numeric in self._covariates.items():
            record[column] = sheet.number(row, fold(column)) if numeric else sheet.read(row, fold(column), str.casefold)
        return record

    def who(self, sheet: Sheet, row: Row) -> str | None:
        """The participant that a row of another sheet belongs to."""
        text = sheet.text(row, "participant_id", required=True)
        name = self._spelled.get(text.casefold()) if text else None
        if text and not name:
            unpadded = [known for known in self.records if known.lstrip("0") == text.lstrip("0")]
            hint = f"Did a spreadsheet drop the zeros of '{max(text, unpadded[0], key=len)}'? " if unpadded else ""
            remedy = f"{hint or suggestion(text, self.records)}Correct it, or add the participant there."
            sheet.problem(row, "participant_id", f"'{text}' is not in {self.sheet.path.name}", remedy)
        elif name != text:
            sheet.warn(f"'{text}' differs only in letter case from the participant '{name}', and is read as them", name)
        return name

    def stroke_date(self, name: str) -> date | None:
        return self.sheet.date(self._rows[name], "stroke_date", self._date_order)

    def require_side(self, name: str) -> None:
        row = self._rows[name]
        written = [self.sheet.text(row, column) for column in ("paretic_hand", "affected_hemisphere")]
        if not any(written):
            remedy = "Give paretic_hand or affected_hemisphere as left or right."
            self.sheet.problem(row, "paretic_hand", f"{name} has recordings to mirror, but no side", remedy)
