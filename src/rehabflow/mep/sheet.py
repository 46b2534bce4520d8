"""The columns of the recordings sheet that describe a block of TMS."""

from rehabflow.study.cells import BadCell, is_missing
from rehabflow.study.model import Record
from rehabflow.study.sheet import Row, Sheet

TMS_COLUMNS = ("intensity", "interval_ms", "mep_status")
STATUSES = {
    **dict.fromkeys(["positive", "positivo", "pos", "+", "present", "yes", "true", "1"], "positive"),
    **dict.fromkeys(["negative", "negativo", "neg", "-", "−", "–", "absent", "no", "false", "0"], "negative"),
}


def tms_details(sheet: Sheet, row: Row) -> Record:
    return {
        "intensity": sheet.number(row, "intensity", 0, 300, percent=1),
        "interval_ms": sheet.number(row, "interval_ms", 0, 1000) or None,
        "mep_status": _status(sheet, row),
    }


def _status(sheet: Sheet, row: Row) -> str | None:
    """A dash is negative, except in a column of words, where it is an empty cell."""
    text = row.cells.get("mep_status", "")
    if is_missing(text) and text in STATUSES and not any(cell[:1].isalnum() for cell in sheet.column("mep_status")):
        return "negative"
    return sheet.read(row, "mep_status", _parse_status)


def _parse_status(text: str) -> str:
    if status := STATUSES.get(text.casefold().removeprefix("mep").strip()):
        return status
    raise BadCell(f"'{text}' is not a MEP status", "Write positive or negative.")
