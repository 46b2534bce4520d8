"""Events from a sheet beside the recording: `onset` in seconds, and `trial_type` or `value`, as in BIDS."""

from pathlib import Path

from rehabflow.core.errors import RecordingError, StudyError
from rehabflow.io.recording import Event
from rehabflow.study.settings import SheetSettings
from rehabflow.study.sheet import Findings, Sheet

LABEL_COLUMNS = ("trial_type", "label", "value")


def read_events_file(path: Path, duration_s: float) -> list[Event]:
    findings = Findings()
    try:
        sheet = Sheet(path, ["onset"], SheetSettings(path=None, worksheet=None, columns={}, decimal=None), findings)
        column = next((name for name in LABEL_COLUMNS if sheet.column(name)), None)
        if not column:
            sheet.problem(None, "", "there are no labels", "Add a column trial_type.")
        rows = [(sheet.number(row, "onset"), sheet.text(row, column or "")) for row in sheet.rows]
    except StudyError as error:
        findings.problems += error.problems
    if findings.problems:
        raise RecordingError(" ".join(str(problem._replace(file=path.name)) for problem in findings.problems[:3]))
    events = [Event(onset_s, label) for onset_s, label in rows if onset_s is not None and label]
    if events and max(events).onset_s > duration_s + 1:
        raise RecordingError(
            f"{path.name} has an event at {max(events).onset_s:g} s, in a recording of {duration_s:g} s. Onsets are in"
            " seconds from its start."
        )
    return events
