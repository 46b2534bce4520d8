"""Which recordings were used."""

from collections.abc import Sequence

import pandas as pd

from rehabflow.errors import Problem, StudyError

USAGE_COLUMNS = {"modality": ("eeg, tms or lfp", None), "used": ("Whether any of the file was analysed", None)}


def recordings_used(listed: Sequence[tuple[str, str, str, str]], notes: pd.DataFrame) -> pd.DataFrame:
    """`listed` holds participant, session, modality and file. Raises StudyError when no file was usable."""
    table = pd.DataFrame(listed, columns=["participant_id", "session", "modality", "file"])
    refused = notes[notes.kind == "recording"]
    keys = set(zip(refused.participant_id, refused.session, refused["item"], strict=True))
    table["used"] = [(row.participant_id, row.session, row.file) not in keys for row in table.itertuples()]
    if not table.used.any():
        problems = [Problem(row["item"], "", "not usable", row.reason) for _, row in refused.iterrows()]
        raise StudyError([Problem("recordings", "", "nothing is usable", "Each file's reason follows."), *problems])
    return table
