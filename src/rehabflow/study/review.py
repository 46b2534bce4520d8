"""review.tsv: the verdicts that a person saved from the review page. docs/review.md describes the format."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from rehabflow.study import messages
from rehabflow.study.model import Record, Run, Verdict
from rehabflow.study.settings import SheetSettings
from rehabflow.study.sheet import Findings, Row, Sheet

FILE = "review.tsv"
COLUMNS = ("participant_id", "file", *Verdict._fields)
VERDICTS = {"trial": ["keep", "reject"], "channel": ["good", "bad"], "sweep": ["keep", "reject"]}
VERDICTS |= {"status": ["positive", "negative"], "onset": []}
MODALITY = {"trial": "eeg", "channel": "eeg", "sweep": "tms", "onset": "tms", "status": "tms"}


def read_review(path: Path, runs: Sequence[Run], findings: Findings) -> tuple[list[Run], list[Record]]:
    """The runs with their verdicts, and all rows. Whether a row still fits is seen when its recording is opened."""
    sheet = Sheet(path, COLUMNS, SheetSettings.plain(), findings)
    known = {(run.participant_id, run.name, run.modality) for run in runs}
    verdicts, records = defaultdict(list), []
    seen: dict[object, int] = {}
    for row in sheet.rows:
        record = _record(sheet, row)
        key = tuple(record[name] for name in COLUMNS if name != "verdict")
        if not all(record.values()) or not sheet.is_first(row, "item", key, seen, f"this {record['kind']}"):
            continue
        records.append(record)
        place = record["participant_id"], record["file"], MODALITY[record["kind"]]
        if place in known:
            verdicts[place].append(Verdict(*(record[name] for name in Verdict._fields)))
        else:
            sheet.warn(messages.VERDICTS_WITHOUT_FILE(participant=place[0], file=place[1], modality=place[2]))
    return [
        replace(run, reviewed=tuple(sorted(verdicts[run.participant_id, run.name, run.modality]))) for run in runs
    ], records


def _record(sheet: Sheet, row: Row) -> Record:
    record: Record = {}
    for name in COLUMNS:  # the page puts an apostrophe before what a spreadsheet would run
        record[name] = str(row.cells.get(name, "")).removeprefix("'")
        if not record[name]:
            sheet.problem(
                row, name, "the cell is empty", "Save the file again from the review page, or remove the row."
            )
    record["kind"] = kind = sheet.choice(row, "kind", list(VERDICTS))
    if kind == "onset" and record["verdict"] != "none":
        onset_ms = sheet.number(row, "verdict", 0, 500)
        record["verdict"] = None if onset_ms is None else f"{onset_ms:g}"
    elif kind and kind != "onset":
        record["verdict"] = sheet.choice(row, "verdict", VERDICTS[kind], required=True)
    return record
