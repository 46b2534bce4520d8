"""Public recordings, from a local copy or through MNE. This is the only module that uses the network."""

import shutil
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

from rehabflow.core.errors import refusal
from rehabflow.core.files import atomic
from rehabflow.study.download import PHYSIONET_NAME
from rehabflow.study.model import Run


def fetch_runs(runs: Sequence[Run], copies: Mapping[str, Path]) -> None:
    """Put each run's file where it points. The settings were checked to allow any download that this needs."""
    for run in runs:
        with tempfile.TemporaryDirectory() as folder, atomic(run.path) as scratch:
            shutil.copyfile(copies.get(run.path.name) or _download(run.path.name, folder), scratch)


def _download(name: str, folder: str) -> Path:
    from mne.datasets import eegbci

    subject, number = map(int, PHYSIONET_NAME.findall(name)[0])
    try:
        return Path(eegbci.load_data(subject, number, path=folder, update_path=False, verbose="error")[0])
    except (OSError, ValueError) as error:
        raise refusal(name, "", f"the download failed ({error})", "Try again, or set download.local_copy.") from None
