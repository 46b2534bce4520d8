"""Writers of one session in each format, following each format's own layout."""

import struct

import h5py
import mne
import numpy as np
import pandas as pd
from helpers import as_raw
from scipy.io import savemat

RATE = 256


def trigger(data, cues_s, code=769):
    values = np.zeros(data.shape[1])
    for sample in np.round(cues_s * RATE).astype(int):
        values[sample : sample + 20] = code
    return values


def exported(ending):
    def write(stem, data, channels, cues_s):
        raw, path = as_raw(data, channels, cues_s, label="769"), stem.with_suffix(ending)
        if ending == ".fif":
            raw.save(path, verbose="error")
        else:
            mne.export.export_raw(path, raw, verbose="error")
        return path, {"events": {"task": ["769", "Comment/769"]}}

    return write


def openvibe_csv(stem, data, channels, cues_s):
    table = pd.DataFrame(
        {f"Time:{RATE}Hz": np.arange(data.shape[1]) / RATE, "Epoch": np.arange(data.shape[1]) // 32}
        | dict(zip(channels, data, strict=True))
    )
    events = pd.DataFrame(
        {"Event Id": "769:781", "Event Date": [f"{s}:{s}" for s in cues_s], "Event Duration": "0:0"},
        np.round(cues_s * RATE).astype(int),
    )
    table.join(events).to_csv(stem.with_suffix(".csv"), index=False, float_format="%.6f")
    return stem.with_suffix(".csv"), {}


def openvibe_mat(stem, data, channels, cues_s):
    variables = {
        "samples": data.T,
        "sampleTime": 50 + np.arange(data.shape[1]) / RATE,
        "samplingFreq": RATE,
        "stims": [[50 + s, 769, 0] for s in cues_s],
    }
    savemat(stem.with_suffix(".mat"), variables | {"channelNames": np.array(channels, object)})
    return stem.with_suffix(".mat"), {}


def openbci(stem, data, channels, cues_s, old=False, lost=()):
    names, index = [f"EXG Channel {number}" for number in range(len(data))], np.arange(data.shape[1])
    table = pd.DataFrame({"Sample Index": index % 256} | dict(zip(names, data + 60_000, strict=True)))
    table = table.assign(**{"Timestamp": 1.7e9 + index / RATE, "Marker Channel": trigger(data, cues_s)}).drop(
        index=list(lost)
    )
    header = f"%OpenBCI Raw EXG Data\n%Number of channels = {len(data)}\n%Sample Rate = {RATE} Hz\n"
    stem.with_suffix(".txt").write_text(
        header + table.iloc[:, : -1 if old else None].to_csv(index=False, header=not old).replace(",", ", ")
    )
    return stem.with_suffix(".txt"), {"rename": dict(zip(names, channels, strict=True))}


def old_openbci_with_events_file(stem, data, channels, cues_s):
    pd.DataFrame({"Onset": cues_s, "trial_type": 769}).to_csv(
        stem.with_suffix(".events.csv"), sep=";", decimal=",", index=False
    )
    return openbci(stem, data, channels, cues_s, old=True)


def xdf(stem, data, channels, cues_s):
    def chunk(tag, content):
        return struct.pack("<BIH", 4, len(content) + 2, tag) + content

    def stream(number, kind, rate, form, count, description, stamps, samples):
        key = struct.pack("<I", number)
        fields = f"<name>{kind}</name><type>{kind}</type>"
        fields += f"<channel_count>{count}</channel_count><nominal_srate>{rate}</nominal_srate>"
        header = f"<info>{fields}<channel_format>{form}</channel_format><desc>{description}</desc></info>"
        body = b"".join(
            struct.pack("<Bd", 8, 900 + stamp) + sample for stamp, sample in zip(stamps, samples, strict=True)
        )
        parts = [
            (2, header.encode()),
            (3, struct.pack("<BI", 4, len(stamps)) + body),
            (4, struct.pack("<dd", 900, 0)),
            (6, b"<info><x>1</x></info>"),
        ]
        return b"".join(chunk(tag, key + content) for tag, content in parts)

    described = "".join(f"<channel><label>{name}</label><unit>millivolts</unit></channel>" for name in channels)
    samples = [row.tobytes() for row in (data.T / 1000).astype("<f4")]
    eeg = stream(
        1,
        "EEG",
        RATE,
        "float32",
        len(data),
        f"<channels>{described}</channels>",
        np.arange(data.shape[1]) / RATE,
        samples,
    )
    markers = stream(2, "Markers", 0, "string", 1, "", cues_s, [b"\x01\x03769"] * len(cues_s))
    stem.with_suffix(".xdf").write_bytes(b"XDF:" + chunk(1, b"<info><version>1.0</version></info>") + eeg + markers)
    return stem.with_suffix(".xdf"), {}


def biopac(stem, data, channels, cues_s):
    """AcqKnowledge 3.0, with 16-bit samples in millivolts."""
    graph = struct.pack("<hIihhhd", 0, 34, 4000, len(data), 0, 0, 1000 / RATE).ljust(4000, b"\0")
    step_mv = np.abs(data).max() / 1000 / 32000
    layout = "<ih40s4shdd20siddhh"
    heads = [
        struct.pack(
            layout, 300, number, name.encode(), b"", 0, 0, 1, b"mV", data.shape[1], step_mv, 0, number, 0
        ).ljust(300, b"\0")
        for number, name in enumerate(channels)
    ]
    types = struct.pack("<hh", 4, 0) + struct.pack("<hh", 2, 2) * len(data)
    markers = b"".join(struct.pack("<ihhh", round(s * RATE), 0, 0, 4) + b"769\0" for s in cues_s)
    samples = np.round(data.T / 1000 / step_mv).astype("<i2").tobytes()
    stem.with_suffix(".acq").write_bytes(
        graph + b"".join(heads) + types + samples + struct.pack("<ii", len(markers), len(cues_s)) + markers
    )
    return stem.with_suffix(".acq"), {}


def gtec(stem, data, channels, cues_s):
    savemat(stem.with_suffix(".mat"), {"y": data.T, "trig": trigger(data, cues_s, -1)[:, None], "fs": RATE})
    own = {"variable": "y", "sampling_hz": "fs", "trigger_variable": "trig", "unit": "µV", "channel_names": channels}
    return stem.with_suffix(".mat"), own | {"events": {"task": [-1]}}


def matlab_73_with_trigger_row(stem, data, channels, cues_s):
    with h5py.File(stem.with_suffix(".mat"), "w", userblock_size=512) as file:
        file["y"] = np.vstack([data * 1e-6, trigger(data, cues_s)]).T  # MATLAB stores the transpose
        file["y"].attrs["MATLAB_class"] = np.bytes_("double")
    with stem.with_suffix(".mat").open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM")
    return stem.with_suffix(".mat"), {
        "sampling_hz": RATE,
        "unit": "V",
        "channel_names": [*channels, "T"],
        "trigger_channel": "T",
    }


def cut_trials(stem, data, channels, cues_s):
    trials = np.array([data[:, round((s - 4) * RATE) : round((s + 5) * RATE)].T for s in cues_s])
    savemat(
        stem.with_suffix(".mat"),
        {"run": {"x": trials, "names": np.array(channels, object), "kind": [769] * len(trials)}},
    )
    own = {
        "variable": "run.x",
        "axes": ["trials", "samples", "channels"],
        "channel_names": "run.names",
        "label_variable": "run.kind",
    }
    return stem.with_suffix(".mat"), own | {"sampling_hz": RATE, "unit": "uV", "cue_s": 4}


WRITERS = {ending: exported(ending) for ending in (".edf", ".bdf", ".vhdr", ".set")} | {
    write.__name__: write
    for write in (
        openvibe_csv,
        openvibe_mat,
        openbci,
        old_openbci_with_events_file,
        xdf,
        biopac,
        gtec,
        matlab_73_with_trigger_row,
        cut_trials,
    )
}
