"""The recordings sheet: the files to read, and the sessions that they make."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from functools import partial
from pathlib import Path, PurePosixPath
from statistics import fmean
from typing import TypeVar

from rehabflow.study import messages
from rehabflow.study.cells import BadCell, check_identifier, looks_like_date, parse_list, parse_side
from rehabflow.study.model import Record, Run
from rehabflow.study.participants import Roster
from rehabflow.study.paths import find_file
from rehabflow.study.settings import Settings
from rehabflow.study.sheet import Row, Sheet
from rehabflow.study.text import squeeze
from rehabflow.study.topic import Topic

REQUIRED = ("participant_id", "session", "modality", "path")
OPTIONAL = (
    *("hemisphere", "channel", "events", "labels", "bad_channels", "bad_trials", "blink_components"),
    *("days_since_stroke", "date", "bci_accuracy", "condition", "protocol", "drop_share"),
)
MODALITIES = ("eeg", "tms", "lfp", "rest")
T = TypeVar("T")


def read_recordings(
    sheet: Sheet, roster: Roster, settings: Settings, folder: Path, supplied: Path | None, topics: Sequence[Topic]
) -> tuple[list[Run], list[Record], dict[str, Record]]:
    """Runs in the sheet's order, sessions, and each run's details. A rule will write the files into `supplied`."""
    optional = [*OPTIONAL, *(column for topic in topics for column in topic.sheet_columns)]
    sheet.note_unused(
        [*REQUIRED, *optional, *(["size"] if supplied else [])], messages.UNUSED_IN_RECORDINGS, optional=optional
    )
    spelled = {squeeze(visit): visit for visit in settings.visits}
    runs, rows = [], defaultdict(list)
    details: dict[str, Record] = {}
    spellings: dict[str, dict[str, str]] = {"condition": {}, "protocol": {}}
    seen: dict[object, int] = {}
    for row in sheet.rows:
        name = roster.who(sheet, row)
        session = sheet.read(row, "session", lambda text: check_identifier(str(text)), required=True)
        session = session and spelled.setdefault(squeeze(session), session)
        modality = sheet.choice(row, "modality", MODALITIES, required=True)
        path = sheet.read(row, "path", lambda text: _locate(text, folder, supplied), required=True)
        hemisphere = sheet.read(row, "hemisphere", parse_side, required=modality == "tms")
        channel = sheet.text(row, "channel")
        events = sheet.read(row, "events", lambda text: _locate(text, folder, supplied))
        labels = sheet.read(row, "labels", lambda text: _locate(text, folder, supplied))
        bad_channels = tuple(sheet.read(row, "bad_channels", parse_list) or ())
        bad_trials = tuple(sheet.read(row, "bad_trials", _parse_trials) or ())
        blinks = sheet.read(row, "blink_components", _parse_components)
        run_details: Record = {"bci_accuracy": sheet.number(row, "bci_accuracy", 0, 100, percent=1)}
        run_details |= {
            column: sheet.read(row, column, partial(_spelled, known)) for column, known in spellings.items()
        }
        described = []
        for topic in topics:
            if topic.modality == modality:
                run_details |= topic.read_row(sheet, row, settings)
                described += [
                    (column, run_details[column]) for column in topic.run_columns if run_details[column] is not None
                ]
        if name and session:
            rows[name, session].append((row, run_details))
        # One EMG file may hold both muscles, each listed with its own channel.
        muscle = channel or (hemisphere if isinstance(settings.tms.channel, dict) else None)
        key = (path, modality == "tms" and muscle)
        if path and sheet.is_first(row, "path", key, seen, f"the file {path.name}") and name and session and modality:
            written = row.cells["path"].replace("\\", "/").removeprefix("./")
            details[written] = run_details
            runs.append(
                Run(
                    name,
                    session,
                    modality,
                    written,
                    path,
                    hemisphere,
                    channel,
                    events,
                    bad_channels,
                    bad_trials,
                    labels,
                    blinks,
                    tuple(described),
                )
            )
    _accuracy_in_percent(sheet, [pair for group in rows.values() for pair in group])
    sessions = [_session(sheet, roster, settings, *key, group) for key, group in sorted(rows.items())]
    _count_days(sessions, {key: _dates(sheet, settings, [row for row, _ in group]) for key, group in rows.items()})
    return runs, sessions, details


def _dates(sheet: Sheet, settings: Settings, rows: list[Row]) -> list[date]:
    found = (sheet.date(row, _date_column(row), settings.sheets.date_order) for row in rows)
    return [day for day in found if day]


def _date_column(row: Row) -> str:
    return "days_since_stroke" if looks_like_date(row.cells.get("days_since_stroke", "")) else "date"


def _count_days(sessions: list[Record], dates: dict[tuple[str, str], list[date]]) -> None:
    """From each person's first date, so that sessions have an order where there was no stroke."""
    starts: dict[str, date] = {}
    for (name, _), days in dates.items():
        if days:
            starts[name] = min(*days, starts.get(name, date.max))
    for row in sessions:
        if days := dates[row["participant_id"], row["session"]]:
            row["day"] = float((min(days) - starts[row["participant_id"]]).days)


def session_record(name: str, session: str, visits: list[str], days: float | None = None) -> Record:
    return {
        "participant_id": name,
        "session": session,
        "kind": "assessment" if session in visits else "other" if days is None else "therapy",
        "days_since_stroke": days,
        **dict.fromkeys(["bci_accuracy", "condition", "drop_share", "day"]),
    }


def _locate(text: str, folder: Path, supplied: Path | None) -> Path:
    if not supplied:
        return find_file(text, folder)
    parts = PurePosixPath(text.replace("\\", "/")).parts
    if len(parts) != 2:
        raise BadCell(f"'{text}' is not of the form participant/file", "A rule writes this study's files in that form.")
    return supplied.joinpath(*map(check_identifier, parts))


def _parse_trials(text: str) -> list[int]:
    items = parse_list(text)
    if not all(item.isascii() and item.isdigit() and int(item) > 0 for item in items):
        raise BadCell(f"'{text}' is not a list of trials", "Number them from 1 within the file, as in `3 17`.")
    return [int(item) for item in items]


def _parse_components(text: str) -> tuple[int, ...]:
    items = [] if text.casefold() == "none" else parse_list(text)
    if not all(item.isascii() and item.isdigit() for item in items):
        raise BadCell(f"'{text}' is not a list of components", "Number them from 0, as in `0 3`, or write none.")
    return tuple(map(int, items))


def _spelled(known: dict[str, str], text: str) -> str:
    """The first spelling stands for all letter cases."""
    return known.setdefault(text.casefold(), str(text))


def _session(
    sheet: Sheet, roster: Roster, settings: Settings, name: str, session: str, group: list[tuple[Row, Record]]
) -> Record:
    rows = [row for row, _ in group]

    def agreed(column: str, values: list[tuple[Row, T | None]]) -> T | None:
        given = [(row, value) for row, value in values if value is not None]
        for row, value in given[1:]:
            if value != given[0][1]:
                fault = f"{value} contradicts {given[0][1]} in row {given[0][0].number}, of the same session"
                sheet.problem(row, column, fault, "Give the runs of a session one value, or make two sessions.")
        return given[0][1] if given else None

    days = [(row, days_since_stroke(sheet, row, roster, name, settings)) for row in rows]
    if session in settings.visits:  # the EEG and TMS of one visit may be days apart
        day = min((value for _, value in days if value is not None), default=None)
    else:
        day = agreed("days_since_stroke", days)
    accuracies = [run_details["bci_accuracy"] for _, run_details in group if run_details["bci_accuracy"] is not None]
    conditions = [run_details["condition"] for _, run_details in group if run_details["condition"]]
    return session_record(name, session, settings.visits, day) | {
        "bci_accuracy": fmean(accuracies) if accuracies else None,
        "condition": ", ".join(dict.fromkeys(conditions)) or None,
        "drop_share": agreed(
            "drop_share", [(row, sheet.number(row, "drop_share", 0, 0.9, percent=0.01)) for row in rows]
        ),
    }


def days_since_stroke(sheet: Sheet, row: Row, roster: Roster, name: str, settings: Settings) -> float | None:
    column = _date_column(row)
    days = None if column != "date" else sheet.number(row, "days_since_stroke", 0, 36_500)
    if not sheet.text(row, column):
        return days
    stroke = roster.stroke_date(name)
    if not stroke:
        is_visit = squeeze(row.cells.get("session", "")) in map(squeeze, settings.visits)
        if days is None and "recovery" in settings.analyses and not is_visit:
            remedy = f"Give stroke_date in {roster.sheet.path.name}, or days_since_stroke here."
            sheet.problem(row, column, f"there is a date, but {name} has no stroke_date to count from", remedy)
        return days
    day = sheet.date(row, column, settings.sheets.date_order)
    if not day:
        return days
    counted = float((day - stroke).days)
    if counted < 0:
        sheet.problem(
            row, column, f"{day} is before the stroke, on {stroke}", "Correct one, or check sheets.date_order."
        )
    elif days is not None and abs(days - counted) > 1:
        sheet.problem(row, column, f"it is {counted:g} days after the stroke, not {days:g}", "Correct or clear one.")
    return counted if days is None else days


def _accuracy_in_percent(sheet: Sheet, runs: list[tuple[Row, Record]]) -> None:
    """No BCI scores 1% or less throughout, so such a column holds fractions."""
    logged = [(row, run_details) for row, run_details in runs if run_details["bci_accuracy"]]
    fractions = [(row, run_details) for row, run_details in logged if run_details["bci_accuracy"] <= 1]
    if fractions and len(fractions) < len(logged):
        sheet.problem(fractions[0][0], "bci_accuracy", "fractions are mixed with percentages", "Write all in percent.")
    elif fractions:
        sheet.warn(messages.ACCURACY_AS_FRACTION())
        for _, run_details in fractions:
            run_details["bci_accuracy"] *= 100
