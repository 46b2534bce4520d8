"""The clinical sheet, with a row for each visit or with visits as columns."""

import re
from collections import Counter

from rehabflow.core.errors import listing
from rehabflow.core.notes import Note
from rehabflow.study.model import STRENGTHS, Record
from rehabflow.study.participants import Roster
from rehabflow.study.settings import Settings
from rehabflow.study.sheet import Row, Sheet
from rehabflow.study.text import fold, squeeze

MAX_KGF = 150  # beyond any hand: the column is in newtons or grams
STRENGTH = re.compile(rf"({'|'.join(STRENGTHS)})(?:_?(\d+))?")


def read_clinical(sheet: Sheet, roster: Roster, settings: Settings) -> list[Record]:
    """A record for each participant and listed visit, all with the same keys."""
    long = "visit" in sheet.headers
    layout = {visit: _columns(sheet, settings, None if long else visit) for visit in settings.visits}
    given = {measure for columns in layout.values() for measure in columns}
    measures = [measure for measure in dict.fromkeys([*settings.scales, *sorted(given)]) if measure in given]
    if not measures:
        remedy = (
            f"Give a column `visit` and any of {listing([*settings.scales, *STRENGTHS])}, or columns such as "
            f"fma_ue_{settings.visits[0]}. Map your headers in sheets.clinical.columns, or declare more `scales`."
        )
        sheet.problem(None, "", f"no score among {listing(sheet.headers.values())}", remedy)
        return []
    used = ["participant_id", "visit", *(column for columns in layout.values() for column in columns.values())]
    sheet.note_unused(used, "To analyse one, declare it under `scales` or map it in sheets.clinical.columns.")

    listed = {squeeze(visit): visit for visit in settings.visits}
    records: list[Record] = []
    unlisted = Counter[str]()
    seen: dict[object, int] = {}
    for row in sheet.rows:
        name = roster.who(sheet, row)
        written = sheet.text(row, "visit", required=True) if long else None
        if written and squeeze(written) not in listed:
            if any(sheet.text(row, column) for column in used[2:]):
                unlisted[written] += 1
        elif written or not long:
            for visit in [listed[squeeze(written)]] if written else settings.visits:
                scores = {
                    measure: _score(sheet, row, column, measure, settings) for measure, column in layout[visit].items()
                }
                what = f"{name} at {visit}" if long else f"{name}"
                if name and sheet.is_first(row, "participant_id", (name, visit), seen, what):
                    records.append({"participant_id": name, "visit": visit, **dict.fromkeys(measures), **scores})
    _note_unlisted(sheet, unlisted, {record["visit"] for record in records}, settings.visits)
    return sorted(records, key=lambda record: (record["participant_id"], settings.visits.index(record["visit"])))


def _columns(sheet: Sheet, settings: Settings, visit: str | None) -> dict[str, str]:
    """Measure -> column. With a visit, only the columns that carry its name at either end."""
    found: dict[str, str] = {}
    for column in sheet.headers:
        names = [column]
        if visit:
            names = [column.removesuffix(f"_{fold(visit)}"), column.removeprefix(f"{fold(visit)}_")]
            names = [name for name in names if name != column]
        for name in names:
            strength = STRENGTH.fullmatch(name)
            measure = "_".join(filter(None, strength.groups())) if strength else name
            if (strength or name in settings.scales) and found.setdefault(measure, column) != column:
                sheet.problem(None, column, f"it repeats the column {sheet.headers[found[measure]]}", "Remove one.")
    return found


def _score(sheet: Sheet, row: Row, column: str, measure: str, settings: Settings) -> float | None:
    scale = settings.scales.get(measure)
    return sheet.number(row, column, *((scale.min, scale.max) if scale else (0, MAX_KGF)))


def _note_unlisted(sheet: Sheet, unlisted: Counter[str], found: set[str], visits: list[str]) -> None:
    absent = [visit for visit in dict.fromkeys([visits[0], visits[-1]]) if visit not in found]
    if unlisted and absent:
        fault = f"no row is of the visit {listing(absent)}, while the visits {listing(unlisted)} are not listed"
        sheet.problem(None, "visit", fault, "List this study's visits, in order, under `visits` in study.yaml.")
    for visit, count in sorted(unlisted.items()):
        reason = f"{count} row{'s' * (count > 1)} left out: the visit {visit} is not listed under `visits`."
        sheet.findings.notes.append(Note(None, visit, sheet.path.name, reason, "sheet"))
