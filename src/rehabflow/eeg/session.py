"""The trials of one session, and their MNE file."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from urllib.parse import quote

import mne
import numpy as np

from rehabflow.core.files import PathLike, atomic


@dataclass
class Session:
    """Trials x channels x samples. Channels run from the affected side to the unaffected; a bad one is NaN."""

    participant_id: str
    session: str
    data_uv: np.ndarray
    rate_hz: float
    start_s: float
    channels: list[str]
    sites: list[str]
    files: list[str]  # this and the next two have an entry for each trial
    numbers: list[int]
    tasks: list[str]
    causes: list[str] = field(default_factory=list)  # where the trials were screened: why each is unclean, or empty
    approved: list[int] = field(default_factory=list)  # the places of the trials that a reviewer kept

    @property
    def times_s(self) -> np.ndarray:
        return (round(self.start_s * self.rate_hz) + np.arange(self.data_uv.shape[-1])) / self.rate_hz

    @property
    def good_channels(self) -> list[str]:
        return [name for name, first in zip(self.channels, self.data_uv[0, :, 0], strict=True) if not np.isnan(first)]

    @property
    def keys(self) -> dict[str, str]:
        return {"participant_id": self.participant_id, "session": self.session}

    @property
    def is_clean(self) -> np.ndarray:
        return np.array(self.causes) == "" if self.causes else np.ones(len(self.tasks), bool)

    def only(self, channels: list[str]) -> "Session":
        picks = [self.channels.index(name) for name in channels]
        return replace(
            self, data_uv=self.data_uv[:, picks], channels=channels, sites=[self.sites[pick] for pick in picks]
        )

    def window(self, span_s: tuple[float, float]) -> np.ndarray:
        """The samples from the start of a span up to, but without, its end."""
        first = round(span_s[0] * self.rate_hz) - round(self.start_s * self.rate_hz)
        return self.data_uv[..., first : first + round((span_s[1] - span_s[0]) * self.rate_hz)]


DESCRIBED = ("participant_id", "session", "sites", "files", "numbers", "tasks", "causes", "approved")


def write_session(session: Session, folder: PathLike) -> None:
    """Channels keep their electrode names. Their sites and each trial's origin are JSON in `info["description"]`."""
    info = mne.create_info(session.channels, session.rate_hz, "eeg")
    info["description"] = json.dumps({key: getattr(session, key) for key in DESCRIBED})
    info["bads"] = [name for name in session.channels if name not in session.good_channels]
    codes = {task: code for code, task in enumerate(sorted({*session.tasks}), 1)}
    length = session.data_uv.shape[-1]
    events = np.array([(index * length, 0, codes[task]) for index, task in enumerate(session.tasks)])
    epochs = mne.EpochsArray(
        np.nan_to_num(session.data_uv) * 1e-6, info, events, session.start_s, codes, verbose="error"
    )
    subject = re.sub("^sub-", "", session.participant_id)
    with atomic(Path(folder) / f"sub-{quote(subject)}_ses-{quote(session.session)}_eeg-epo.fif") as scratch:
        epochs.save(scratch, overwrite=True, verbose="error")


def read_sessions(folder: PathLike) -> Iterator[Session]:
    """One at a time, so that memory does not grow with the number of sessions."""
    for path in sorted(Path(folder).glob("sub-*-epo.fif")):
        epochs = mne.read_epochs(path, verbose="error")
        data_uv = (epochs.get_data(copy=False) * 1e6).astype(np.float32)
        data_uv[:, [name in epochs.info["bads"] for name in epochs.ch_names]] = np.nan
        described = json.loads(epochs.info["description"])
        yield Session(
            data_uv=data_uv, rate_hz=epochs.info["sfreq"], start_s=epochs.tmin, channels=epochs.ch_names, **described
        )
