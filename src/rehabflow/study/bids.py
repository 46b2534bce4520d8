"""A BIDS folder in place of a recordings sheet. Only names are read here; the jobs open the files."""

import re
from pathlib import Path

from rehabflow.core.errors import Problem
from rehabflow.core.language import listing
from rehabflow.study.model import Record, Run
from rehabflow.study.participants import Roster
from rehabflow.study.sessions import days_since_stroke, session_record
from rehabflow.study.settings import Settings, SheetSettings
from rehabflow.study.sheet import Findings, Sheet
from rehabflow.study.text import squeeze

MODALITIES = {"eeg": "eeg", "ieeg": "lfp"}  # BIDS's data type -> modality
ENDINGS = (".vhdr", ".edf", ".bdf", ".set")
DESCRIPTION = "dataset_description.json"


def entities(path: Path) -> dict[str, str]:
    return dict(re.findall(r"([a-z]+)-([^_.]+)", path.name))


def bids_root(path: Path) -> Path | None:
    """The folder of the dataset, for a file that is named and placed as BIDS asks."""
    parts = entities(path)
    depth = 3 if "ses" in parts else 2
    if "sub" in parts and path.stem.endswith(f"_{path.parent.name}") and len(path.parents) > depth:
        return path.parents[depth] if (path.parents[depth] / DESCRIPTION).is_file() else None
    return None


def sidecar(path: Path, kind: str) -> Path | None:
    """A recording's `events` or `channels` table: the nearest and most specific of those that it inherits."""
    root = bids_root(path)
    for folder in (folder for folder in path.parents if root and folder.is_relative_to(root)):
        found = [file for file in folder.glob(f"*{kind}.tsv") if entities(file).items() <= entities(path).items()]
        if found := [file for file in found if not file.name.startswith(".")]:
            return max(sorted(found), key=lambda file: len(entities(file)))
    return None


def bids_recordings(
    folder: Path, roster: Roster, settings: Settings, findings: Findings
) -> tuple[list[Run], list[Record]]:
    """Files with no session belong to the first visit."""
    patterns = [f"sub-*/{level}{kind}/sub-*_{kind}.*" for kind in MODALITIES for level in ("", "ses-*/")]
    paths = sorted(
        (path for pattern in patterns for path in folder.glob(pattern) if path.suffix in ENDINGS), key=_natural
    )
    tasks = sorted({entities(path).get("task", "") for path in paths})
    wanted = settings.bids.tasks or (tasks if len(tasks) == 1 else [])
    if paths and (not wanted or {*wanted} - {*tasks}):
        remedy = "List the ones to analyse in bids.tasks."
        findings.problems.append(
            Problem(str(folder / "study.yaml"), "bids.tasks", f"the folder's tasks are {listing(tasks)}", remedy)
        )
    visits = {squeeze(name): visit for visit in settings.visits for name in (visit, visit.removeprefix("ses-"))}
    runs = []
    for path in (path for path in paths if entities(path).get("task", "") in wanted):
        parts = entities(path)
        name = next((name for name in (f"sub-{parts['sub']}", parts["sub"]) if name in roster.records), None)
        session = visits.get(squeeze(parts["ses"]), parts["ses"]) if "ses" in parts else settings.visits[0]
        if name:
            runs.append(Run(name, session, MODALITIES[path.parent.name], path.relative_to(folder).as_posix(), path))
        else:
            roster.sheet.problem(None, "", f"sub-{parts['sub']} has recordings, but no row", "Add one.")
    days = {
        name: _session_days(folder, name, roster, settings, findings) for name in {run.participant_id for run in runs}
    }
    keys = sorted({(run.participant_id, run.session) for run in runs})
    return runs, [
        session_record(name, session, settings.visits, days[name].get(squeeze(session))) for name, session in keys
    ]


def _natural(path: Path) -> list[str]:
    return [part.zfill(9) if part.isdigit() else part for part in re.split(r"(\d+)", str(path))]


def _session_days(
    folder: Path, name: str, roster: Roster, settings: Settings, findings: Findings
) -> dict[str, float | None]:
    subject = f"sub-{name.removeprefix('sub-')}"
    path = folder / subject / f"{subject}_sessions.tsv"
    if not path.is_file():
        return {}
    sheet = Sheet(path, ["session_id"], SheetSettings.plain("point"), findings)
    return {
        squeeze(row.cells["session_id"].removeprefix("ses-")): days_since_stroke(sheet, row, roster, name, settings)
        for row in sheet.rows
    }
