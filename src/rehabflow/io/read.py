"""Open a continuous recording, whatever its format."""

from pathlib import Path

from rehabflow.errors import RecordingError, listing
from rehabflow.io.mne_formats import FORMATS, read_mne
from rehabflow.io.recording import Recording
from rehabflow.study.settings import FileSettings


def check_present(path: Path) -> None:
    if not path.is_file():
        raise RecordingError("The file is not there. Check the path.")
    if path.stat().st_size == 0:
        raise RecordingError("The file is empty. Copy it again from the recording computer.")


def read_recording(path: Path, settings: FileSettings) -> Recording:
    """Raises RecordingError when the file cannot be used."""
    check_present(path)
    if path.suffix.lower() not in FORMATS:
        raise RecordingError(f"The ending {path.suffix} is not a known format. The known ones are {listing(FORMATS)}.")
    return read_mne(path, settings)
