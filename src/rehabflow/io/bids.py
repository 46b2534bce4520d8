"""What a BIDS folder says of a recording: its events and its bad channels."""

from pathlib import Path

from rehabflow.io import messages
from rehabflow.io.events_file import read_sidecar, replace_events
from rehabflow.io.recording import Recording
from rehabflow.study.bids import sidecar
from rehabflow.study.sheet import Findings


def apply_sidecars(recording: Recording, path: Path) -> None:
    if events := sidecar(path, "events"):
        replace_events(recording, events, may_be_empty=True)
    if channels := sidecar(path, "channels"):
        sheet = read_sidecar(channels, "name", Findings())
        names = [row.cells.get("name", "") for row in sheet.rows]
        if len(names) == len(recording.channels) and {*names} != {*recording.channels}:
            theirs, ours = next(pair for pair in zip(names, recording.channels, strict=True) if pair[0] != pair[1])
            recording.warnings.append(messages.SIDECAR_NAMES_DIFFER(file=channels.name, listed=theirs, recorded=ours))
            names = recording.channels
        bad = [
            name for name, row in zip(names, sheet.rows, strict=True) if row.cells.get("status", "").lower() == "bad"
        ]
        recording.marked_bad += bad
