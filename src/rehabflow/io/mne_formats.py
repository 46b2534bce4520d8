"""EDF, BDF, GDF, BrainVision, EEGLAB and FIF, through MNE."""

from pathlib import Path
from typing import Any

import mne
import numpy as np

from rehabflow.core.errors import RecordingError
from rehabflow.io.events import trigger_events
from rehabflow.io.recording import CUT_SHORT, Event, Gap, Recording, microvolts_in, parsing
from rehabflow.study.fields import FileSettings

FORMATS = {".edf": "EDF", ".bdf": "BDF", ".gdf": "GDF", ".vhdr": "BrainVision", ".set": "EEGLAB", ".fif": "FIF"}
BREAKS = ("boundary", "edge", "new segment")
BIOSEMI_CODE_BITS = 0xFFFF  # the higher bits are the amplifier's own state


def read_mne(path: Path, settings: FileSettings) -> Recording:
    ending = path.suffix.lower()
    format_name = FORMATS[ending]
    # The standard asks for UTF-8 annotations, but older systems write Latin-1.
    encodings = [{"encoding": "utf8"}, {"encoding": "latin1"}] if ending in (".edf", ".bdf") else [{}]
    for options in encodings:
        try:
            with parsing(format_name) as caught:
                raw = mne.io.read_raw(path, verbose="warning", **options)
            break
        except RecordingError:
            if options is encodings[-1]:
                raise
    check_whole(path, raw, [str(warning.message) for warning in caught])
    return from_raw(raw, format_name, settings)


def check_whole(path: Path, raw: Any, messages: list[str]) -> None:
    """MNE reads what is left of a truncated file, and only warns."""
    if path.suffix.lower() in (".edf", ".bdf"):
        _check_records(path, raw.duration)
    elif any(text.startswith("Omitted") for text in messages):
        raise RecordingError(CUT_SHORT.format(f"it has events beyond its {raw.duration:.0f} s of signal"))
    elif any("Invalid tag" in text for text in messages):
        raise RecordingError(CUT_SHORT.format("it ends inside a block"))


def _check_records(path: Path, duration_s: float) -> None:
    with path.open("rb") as file:
        header = file.read(256)
    records, record_s = (float(header[start : start + 8].split(b"\0")[0]) for start in (236, 244))
    if records * record_s > duration_s + record_s / 2:
        raise RecordingError(
            CUT_SHORT.format(f"it holds {duration_s:.0f} s of the {records * record_s:.0f} s in its header")
        )
    if header[195:197] == b"+D":
        import edfio

        with parsing("EDF+"):
            continuous = (edfio.read_bdf if path.suffix.lower() == ".bdf" else edfio.read_edf)(path).is_continuous
        if not continuous:
            raise RecordingError(
                "The file is EDF+D with pauses, which would shift its events. Export each part as a run."
            )


def from_raw(raw: Any, format_name: str, settings: FileSettings) -> Recording:
    rate_hz = float(raw.info["sfreq"])
    is_trigger = [kind == "stim" for kind in raw.get_channel_types()]
    # MNE gives volts, and takes a channel with no stated unit to be in volts already.
    stated = getattr(raw, "_orig_units", None) or {}
    unstated = microvolts_in(settings.unit) or 1e6
    scales = np.array([1e6 if microvolts_in(stated.get(name, "V")) else unstated for name in raw.ch_names])
    scales[is_trigger] = 1

    def fetch(picks: list[int], start: int, stop: int) -> np.ndarray:
        with parsing(format_name):
            data = raw.get_data(picks, start, stop, verbose="error")
        return data * scales[picks, None]

    recording = Recording(list(raw.ch_names), rate_hz, int(raw.n_times), fetch, marked_bad=list(raw.info["bads"]))
    for note in raw.annotations:
        label, onset_s = str(note["description"]).strip(), float(note["onset"] - raw.first_time)
        if label.lower().startswith("bad"):
            recording.gaps.append(Gap(onset_s, onset_s + note["duration"], f"a stretch marked {label}"))
        elif label.lower().startswith(BREAKS):
            recording.gaps.append(Gap(onset_s, onset_s, "a break in the recording"))
        else:
            recording.events.append(Event(onset_s, label))

    named = [index for index, name in enumerate(raw.ch_names) if name == settings.trigger_channel]
    if settings.trigger_channel and not named:
        recording.warnings.append(
            f"There is no channel {settings.trigger_channel}, which the settings name as the trigger."
        )
    triggers = [index for index, flag in enumerate(is_trigger) if flag]
    combined = [index for index in triggers if raw.ch_names[index] in ("STI101", "STI 014")]
    for index in named or combined or triggers:
        volts_to_stored = (
            1 if is_trigger[index] else 1 / (microvolts_in(stated.get(raw.ch_names[index])) or scales[index])
        )
        values = fetch([index], 0, recording.n_samples)[0] * volts_to_stored
        if format_name == "BDF" and is_trigger[index]:
            values = (values.astype(np.int64) & BIOSEMI_CODE_BITS).astype(float)
        recording.events += trigger_events(values, rate_hz)
    return recording
