"""Recordings that are copies of each other, whether or not they were renamed, anonymised or converted."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

import numpy as np
import pandas as pd

from rehabflow.core.errors import RecordingError
from rehabflow.core.hashes import digest, file_hash
from rehabflow.core.notes import Note
from rehabflow.core.sites import standard_name
from rehabflow.io import messages
from rehabflow.io.companions import companions
from rehabflow.io.read import read_run
from rehabflow.study.fields import FileSettings
from rehabflow.study.model import Run

SIGNATURE_COLUMNS = {
    "content": ("Hash of the file, and of those read with it", None),
    "course": ("Whether the signal rises (u) or falls (d) in each step of its start", None),
}
STEP_S, STEPS = 0.1, 200  # a step holds whole cycles of either mains
SAME_SHARE = 0.95  # of the steps; two recordings agree in half


def signatures(runs: Sequence[Run], settings: Mapping[str, FileSettings]) -> pd.DataFrame:
    """`settings` are by modality. A file that is listed for two muscles has one row."""
    rows = []
    for run in {run.path: run for run in runs}.values():
        files = [file for file in [run.path, *companions(run.path)] if file.is_file() and file.stat().st_size]
        content = digest(sorted(map(file_hash, files))) if files else None
        rows.append((run.participant_id, run.session, run.name, content, _course(run, settings[run.modality])))
    return pd.DataFrame(rows, columns=["participant_id", "session", "file", "content", "course"])


def _course(run: Run, settings: FileSettings) -> str | None:
    """Of the first channel by name that holds a signal."""
    with suppress(RecordingError):  # its channel job says what is wrong
        recording = read_run(run, settings)
        for name in sorted(recording.channels, key=standard_name)[:8]:
            channel = recording.at_rate_of([name])
            edges = np.round(np.arange(STEPS + 2) * STEP_S * channel.rate_hz).astype(int)
            if edges[1] > 1 and edges[-1] <= channel.n_samples:
                samples = channel.read_uv([name], 0, edges[-1])[0]
                steps = np.diff(np.add.reduceat(samples, edges[:-1]) / np.diff(edges))
                turns = np.mean(np.diff(np.sign(steps)) != 0)
                if np.mean(np.abs(steps) > 0) > 0.9 and turns > 0.25:  # unlike a marker, a counter or a slow drift
                    return "".join(np.where(steps > 0, "u", "d"))
    return None


def find_copies(table: pd.DataFrame) -> list[Note]:
    courses = np.array(
        [[letter == "u" for letter in text] if isinstance(text, str) else [False] * STEPS for text in table.course]
    )
    has_course, contents = table.course.notna().to_numpy(), table.content.to_numpy(object)
    notes = []
    for index, row in enumerate(table.itertuples()):
        agreement = (courses[:index] == courses[index]).mean(axis=1)
        same_course = has_course[:index] & has_course[index] & (agreement >= SAME_SHARE)
        same_content = pd.notna(row.content) & (contents[:index] == row.content)
        if len(earlier := np.flatnonzero(same_course | same_content)):
            first = table.iloc[earlier[0]]
            reason = messages.SAME_SIGNAL(file=first.file, participant=first.participant_id, session=first.session)
            notes.append(Note(row.participant_id, row.session, row.file, reason, "warning"))
    return notes
