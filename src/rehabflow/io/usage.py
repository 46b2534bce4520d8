"""Which recordings were used."""

from collections import Counter
from collections.abc import Sequence

import pandas as pd

from rehabflow.core.errors import Problem, StudyError

USAGE_COLUMNS = {"modality": ("eeg, tms or lfp", None), "used": ("Whether any of the file was analysed", None)}


def recordings_used(listed: Sequence[tuple[str, str, str, str, int]], notes: pd.DataFrame) -> pd.DataFrame:
    """`listed` holds participant, session, modality, file, and the number of analyses that read it.

    A file is used unless all of those refused it. Raises StudyError when none is.
    """
    table = pd.DataFrame(listed, columns=["participant_id", "session", "modality", "file", "readers"])
    refused = notes[notes.kind == "recording"]
    refusals = Counter(zip(refused.participant_id, refused.session, refused["item"], strict=True))
    table["used"] = [refusals[row.participant_id, row.session, row.file] < row.readers for row in table.itertuples()]
    if not table.used.any():
        problems = [Problem(row["item"], "", "not usable", row.reason) for _, row in refused.iterrows()]
        raise StudyError([Problem("recordings", "", "nothing is usable", "Each file's reason follows."), *problems])
    return table.drop(columns="readers")
