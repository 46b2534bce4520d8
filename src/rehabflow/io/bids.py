"""A recording inside a BIDS folder, with the events and bad channels of its sidecar files, through mne-bids."""

from pathlib import Path

import mne_bids

from rehabflow.io.mne_formats import FORMATS, check_whole, from_raw
from rehabflow.io.recording import Event, Recording, parsing
from rehabflow.study.fields import FileSettings


def read_bids(path: Path, root: Path, settings: FileSettings) -> Recording:
    with parsing("a BIDS recording") as caught:
        described = mne_bids.get_bids_path_from_fname(path, check=False).update(root=root, check=False)
        raw = mne_bids.read_raw_bids(described, verbose="warning")
    check_whole(path, raw, [str(warning.message) for warning in caught])
    recording = from_raw(raw, FORMATS[path.suffix.lower()], settings)
    # Where one trial_type has several values, mne-bids labels its events type/value.
    recording.events += [
        Event(onset_s, label.rpartition("/")[0]) for onset_s, label in recording.events if "/" in label
    ]
    return recording
