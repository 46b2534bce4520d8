"""Every file that a reader opens is one that the cache hashes."""

import sys
from pathlib import Path

import mne_bids
import numpy as np
import pytest
from helpers import as_raw, eeg_run
from scipy.io import loadmat, savemat

from rehabflow.io.companions import companions
from rehabflow.io.read import read_recording

OPENED = []
sys.addaudithook(lambda event, details: OPENED and event == "open" and OPENED.append(details[0]))


def renamed_set(raw, folder):
    raw.export(folder / "old.set", verbose="error")
    content = {key: value for key, value in loadmat(folder / "old.set").items() if not key.startswith("__")}
    np.asarray(content["data"], "<f4").T.tofile(folder / "old.fdt")
    savemat(folder / "new.set", content | {"data": "old.fdt"}, appendmat=False)
    (folder / "old.set").unlink()
    return folder / "new.set"


def split_fif(raw, folder):
    raw.save(folder / "a_eeg.fif", split_size="1.3MB", split_naming="bids", verbose="error")
    return folder / "a_split-01_eeg.fif"


def brainvision(raw, folder):
    raw.export(folder / "a.vhdr", verbose="error")
    return folder / "a.vhdr"


def bids(raw, folder):
    place = mne_bids.BIDSPath("01", "pre", "move", datatype="eeg", root=folder)
    raw.set_montage("spherical_1005")
    options = {"format": "BrainVision", "allow_preload": True, "event_id": {"move": 1}, "verbose": "error"}
    return mne_bids.write_raw_bids(raw, place, **options).fpath


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("write", [renamed_set, split_fif, brainvision, bids])
def test_a_reader_opens_only_companions(tmp_path, defaults, write):
    path = write(as_raw(*eeg_run(5)), tmp_path)
    OPENED[:] = [path]
    recording = read_recording(path, defaults.eeg)
    recording.read_uv(recording.channels)
    opened, OPENED[:] = {Path(name) for name in OPENED if isinstance(name, str | Path)}, []
    others = {
        file for file in opened - {path} if file.is_relative_to(tmp_path) and file.is_file() and file.suffix != ".lock"
    }
    assert others and others <= {*companions(path)}
