"""Open a continuous recording, whatever its format. Each format's library is imported only when it is needed."""

from pathlib import Path

from rehabflow.core.errors import RecordingError, listing
from rehabflow.io import openvibe
from rehabflow.io.events import label_counts
from rehabflow.io.events_file import read_events_file
from rehabflow.io.matlab import ARRAY_ENDINGS, read_variables
from rehabflow.io.mne_formats import FORMATS, read_mne
from rehabflow.io.openbci import read_openbci
from rehabflow.io.recording import Recording
from rehabflow.io.text import first_line
from rehabflow.io.variables import from_variables
from rehabflow.study.bids import bids_root
from rehabflow.study.fields import FileSettings
from rehabflow.study.model import Run

TEXT_ENDINGS = (".csv", ".tsv", ".txt")
ENDINGS = (*FORMATS, ".xdf", ".acq", *ARRAY_ENDINGS, *TEXT_ENDINGS)


def check_present(path: Path) -> None:
    if not path.is_file():
        raise RecordingError("The file is not there. Check the path.")
    if path.stat().st_size == 0:
        raise RecordingError("The file is empty. Copy it again from the recording computer.")


def is_text_recording(path: Path) -> bool:
    """Whether a text file starts as OpenViBE's or OpenBCI's do."""
    return first_line(path).startswith(("time:", "%openbci"))


def read_recording(path: Path, settings: FileSettings) -> Recording:
    """Raises RecordingError when the file cannot be used."""
    check_present(path)
    ending = path.suffix.lower()
    if ending in FORMATS and (root := bids_root(path)):
        from rehabflow.io.bids import read_bids

        return read_bids(path, root, settings)
    if ending in FORMATS:
        return read_mne(path, settings)
    if ending == ".xdf":
        from rehabflow.io.xdf import read_xdf

        return read_xdf(path, settings)
    if ending == ".acq":
        from rehabflow.io.biopac import read_biopac

        return read_biopac(path, settings)
    if ending in ARRAY_ENDINGS:
        variables = read_variables(path)
        is_openvibe = {*variables} >= openvibe.MATLAB_VARIABLES
        return (openvibe.from_openvibe_variables if is_openvibe else from_variables)(variables, settings)
    if ending in TEXT_ENDINGS:
        if not is_text_recording(path):
            raise RecordingError(
                "It starts neither as an OpenViBE CSV (Time:250Hz) nor as OpenBCI text (%OpenBCI). Use the file as it"
                " was recorded."
            )
        return (read_openbci if first_line(path).startswith("%") else openvibe.read_openvibe_csv)(path, settings)
    hint = " For BrainVision, list the .vhdr file." if ending in (".eeg", ".vmrk") else ""
    raise RecordingError(
        f"The ending {path.suffix} is not a known format.{hint} The known ones are {listing(ENDINGS)}."
    )


def read_run(run: Run, settings: FileSettings) -> Recording:
    """The run's recording. An events file replaces the recording's own events."""
    recording = read_recording(run.path, settings)
    if run.events:
        recording.events = read_events_file(run.events, recording.duration_s)
    return recording


def summary(recording: Recording) -> str:
    return (
        f"{recording.rate_hz:g} Hz, {len(recording.channels)} channels, {recording.duration_s:.4g} s; events"
        f" {label_counts(recording.events)}"
    )
