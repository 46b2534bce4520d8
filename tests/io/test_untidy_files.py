"""Files that were renamed, paused, converted or damaged."""

import edfio
import mne
import numpy as np
import pandas as pd
import pytest
from formats import WRITERS, exported, trigger, xdf
from helpers import as_raw, eeg_run, run_of, settings
from scipy.io import loadmat, savemat

from rehabflow.core.errors import RecordingError
from rehabflow.core.voltage import microvolts_in
from rehabflow.eeg.epochs import make_session
from rehabflow.io.clock import place_events
from rehabflow.io.copies import find_copies, signatures
from rehabflow.io.from_arrays import from_array
from rehabflow.io.read import read_recording, read_run
from rehabflow.io.recording import Event
from rehabflow.io.units import Units

SESSION = DATA, CHANNELS, CUES_S = eeg_run(6)


def onsets(recording):
    return [event.onset_s for event in recording.events]


@pytest.mark.parametrize(
    ("text", "size"), [("uv", 1), ("µV", 1), ("μV", 1), ("Microvolts", 1), ("MV", 1e3), ("[V]", 1e6)]
)
def test_spellings_of_a_unit(text, size):
    assert microvolts_in(text) == size


def test_a_wrong_unit_is_overridden_with_a_note(tmp_path):
    edfio.Edf([edfio.EdfSignal(DATA[0], 256, label="C3", physical_dimension="mV")]).write(tmp_path / "a.edf")
    recording = read_recording(tmp_path / "a.edf", settings(eeg={"unit": "uV"}).eeg)
    np.testing.assert_allclose(recording.read_uv(["C3"])[0], DATA[0], atol=0.01)
    assert "states mV, and is read as uV" in recording.warnings[0]


def test_namesakes_and_slower_channels_are_read_as_stored(tmp_path, defaults):
    slow = 50 * np.sin(2 * np.pi * 5 * np.arange(DATA.shape[1] // 4) / 64)
    rows = [(DATA[0], 256, "X"), (DATA[1], 256, "X"), (slow, 64, "slow")]
    signals = [edfio.EdfSignal(row, hz, label=name, physical_dimension="uV") for row, hz, name in rows]
    edfio.Edf(signals).write(tmp_path / "a.edf")
    recording = read_recording(tmp_path / "a.edf", defaults.eeg)
    np.testing.assert_allclose(recording.read_uv(["X-1", "X-0"]), DATA[[1, 0]], atol=0.01)
    np.testing.assert_allclose(recording.at_rate_of(["slow"]).read_uv(["slow"], 100, 300)[0], slow[100:300], atol=0.01)
    expected = 50 * np.sin(2 * np.pi * 5 * np.arange(1001, 2000) / 256)
    np.testing.assert_allclose(recording.read_uv(["slow"], 1001, 2000)[0], expected, atol=0.2)


@pytest.mark.parametrize("ending", [".vhdr", ".set"])
def test_a_renamed_file_never_takes_another_recordings_samples(tmp_path, defaults, ending):
    def write(data):
        path, _ = exported(ending)(tmp_path / "old", data, CHANNELS, CUES_S)
        if ending == ".set":
            content = {key: value for key, value in loadmat(path).items() if not key.startswith("__")}
            np.asarray(content["data"], "<f4").T.tofile(tmp_path / "old.fdt")
            savemat(path, content | {"data": "old.fdt"}, appendmat=False)

    write(DATA)
    for file in list(tmp_path.iterdir()):
        file.rename(file.with_stem("new"))
    write(-DATA)
    np.testing.assert_allclose(
        read_recording(tmp_path / f"new{ending}", defaults.eeg).read_uv(CHANNELS), DATA, atol=0.01
    )
    (tmp_path / ("new.eeg" if ending == ".vhdr" else "new.fdt")).unlink()
    with pytest.raises(RecordingError, match="missing"):
        read_recording(tmp_path / f"new{ending}", defaults.eeg)


def test_a_marker_after_the_end_is_harmless(tmp_path, defaults):
    path, _ = exported(".vhdr")(tmp_path / "a", *SESSION)
    with path.with_suffix(".vmrk").open("a") as file:
        file.write(f"Mk99=Stimulus,S 99,{DATA.shape[1] + 50},1,0\n")
    assert onsets(read_recording(path, defaults.eeg))[:6] == pytest.approx(CUES_S, abs=0.005)


@pytest.mark.parametrize("boundary", ["boundary", "-99"])
def test_an_events_file_replaces_events_but_not_breaks(tmp_path, defaults, boundary):
    raw = as_raw(*SESSION)
    raw.annotations.append(20, 0, boundary)
    raw.export(tmp_path / "a.set", verbose="error")
    (tmp_path / "e.csv").write_text("onset,duration,trial_type\n7,0,go\n30,2,BAD_cough\n")
    recording = read_run(run_of(tmp_path / "a.set", events=tmp_path / "e.csv"), defaults.eeg)
    assert recording.events == [Event(7, "go")] and [gap[:2] for gap in recording.gaps] == [(20, 20), (30, 32)]


@pytest.mark.parametrize("separator", ["\n", ", ", " "])
def test_a_bare_list_of_times_cues_the_only_task(tmp_path, separator):
    path, _ = exported(".edf")(tmp_path / "a", *SESSION)
    (tmp_path / "e.txt").write_text(separator.join(map(str, CUES_S[:5])))
    runs = [run_of(path, events=tmp_path / "e.txt")]
    one, two = (settings(eeg={"events": events}).eeg for events in ({"task": "go"}, {"left": 1, "right": 2}))
    assert len(make_session(runs, one.events, "left", one)[0].tasks) == 5
    assert make_session(runs, two.events, "left", two)[0] is None


def test_a_short_dropout_is_a_gap_and_no_shift():
    stamps_s = np.delete(np.arange(20_000) / 250, range(5000, 5050)) + np.random.default_rng(0).normal(0, 5e-4, 19_950)
    recording = from_array(np.zeros((1, 19_950)), ["C3"], 250, Units(["uV"], None))
    place_events(recording, stamps_s, [Event(10, "a"), Event(60, "a")])
    assert onsets(recording) == pytest.approx([10, 59.8], abs=0.002) and [gap.start_s for gap in recording.gaps] == [20]


def test_xdf_markers_keep_their_times_when_they_declare_a_rate(tmp_path, defaults):
    path, _ = xdf(tmp_path / "a", *SESSION)
    path.write_bytes(path.read_bytes().replace(b"<nominal_srate>0<", b"<nominal_srate>1<"))
    assert onsets(read_recording(path, defaults.eeg)) == pytest.approx(CUES_S, abs=1e-3)


@pytest.mark.parametrize(
    ("header", "options"),
    [("", {}), ("Exported by X\nSampling rate: 256 Hz\n", {"sep": ";", "decimal": ","}), ("# a note\n", {"sep": "\t"})],
)
def test_continuous_text(tmp_path, header, options):
    table = pd.DataFrame(DATA.T.round(3), columns=[f"{name} (uV)" for name in CHANNELS]).assign(M=trigger(DATA, CUES_S))
    table.insert(0, "Time (s)", np.arange(len(table)) / 256)
    (tmp_path / "a.txt").write_text(header + table.to_csv(index=False, **options))
    recording = read_recording(tmp_path / "a.txt", settings(eeg={"trigger_channel": "M"}).eeg)
    assert recording.rate_hz == 256 and onsets(recording) == pytest.approx(CUES_S)
    np.testing.assert_allclose(recording.read_uv(CHANNELS), DATA, atol=0.001)


@pytest.mark.parametrize("name", ["a-epo.fif", "a.set"])
def test_epoched_files_give_the_continuous_files_trials(tmp_path, name):
    raw, eeg = as_raw(*SESSION), settings(eeg={"events": {"task": "move"}}).eeg
    events, codes = mne.events_from_annotations(raw, verbose="error")
    epochs = mne.Epochs(raw, events, codes, -4, 5, baseline=None, preload=True, verbose="error")
    (epochs.export if name == "a.set" else epochs.save)(tmp_path / name, verbose="error")
    raw.save(tmp_path / "b_raw.fif", verbose="error")
    cut, whole = (make_session([run_of(tmp_path / own)], eeg.events, "left", eeg)[0] for own in (name, "b_raw.fif"))
    np.testing.assert_allclose(cut.window((-3, 4)), whole.window((-3, 4)), atol=0.05)


def test_a_converted_copy_is_named(tmp_path, defaults):
    paths = [
        exported(ending)(tmp_path / name, *own)[0]
        for name, ending, own in [("a", ".edf", SESSION), ("b", ".edf", eeg_run(6, 1)), ("c", ".vhdr", SESSION)]
    ]
    (note,) = find_copies(signatures([run_of(path) for path in paths], {"eeg": defaults.eeg}))
    assert note.item == "c.vhdr" and "same signal as a.edf" in note.reason


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", WRITERS)
def test_no_content_raises_anything_but_a_note(tmp_path, name):
    path, overrides = WRITERS[name](tmp_path / "a", *SESSION)
    eeg, content, rng = (
        settings(eeg={"events": {"task": [769]}} | overrides).eeg,
        path.read_bytes(),
        np.random.default_rng(0),
    )
    for reach in (300, 300, 3000, len(content)):
        spoilt = np.frombuffer(content, np.uint8).copy()
        spoilt[rng.integers(min(reach, len(content)), size=8)] = rng.choice(list(b"0159 -.e,\0\xff"), 8)
        path.write_bytes(spoilt.tobytes())
        session, notes = make_session([run_of(path)], eeg.events, "left", eeg)
        assert session or notes[-1].kind == "recording"


def test_real_biopac_files(reference, defaults):
    twins, segments = (
        read_recording(next((reference / "files/biopac").glob(f"{name}*")), defaults.eeg) for name in ("r35", "r42")
    )
    first, second = (twins.stored(name)[0] for name in twins.channels)
    assert [name[-2:] for name in twins.channels] == ["-0", "-1"] and not np.array_equal(first[:100], second[:100])
    assert len(segments.gaps) == 1 and 0 < segments.gaps[0].start_s < segments.duration_s


def test_a_real_bci2000_file(reference, defaults):
    recording = read_recording(next((reference / "files/bci2000").glob("*.dat")), defaults.eeg)
    assert (recording.rate_hz, len(recording.channels)) == (160, 64) and {"1", "2"} <= {
        event.label for event in recording.events
    }
    assert 5 < np.median(recording.read_uv(recording.channels).std(axis=1)) < 100


def test_rates_in_a_text_header(tmp_path):
    def rate_of(header, **eeg):
        (tmp_path / "a.csv").write_text(header + pd.DataFrame(DATA[:, :500].T, columns=CHANNELS).to_csv(index=False))
        return read_recording(tmp_path / "a.csv", settings(eeg=eeg).eeg).rate_hz

    two = "Accelerometer sampling rate: 100 Hz\nEEG sampling rate: 250 Hz\n"
    assert (rate_of("Sampling rate: 1,000 Hz\n"), rate_of(two, sampling_hz=250)) == (1000, 250)
    with pytest.raises(RecordingError, match="sampling_hz"):
        rate_of(two)


def test_a_gap_in_times_of_day_is_a_break(tmp_path, defaults):
    table = pd.DataFrame(DATA.T, columns=CHANNELS)
    table.insert(0, "Time", pd.date_range("2024-01-01 23:59:50", periods=len(table), freq="4ms"))
    table.drop(index=range(5000, 5750)).to_csv(tmp_path / "a.csv", index=False)
    recording = read_recording(tmp_path / "a.csv", defaults.eeg)
    assert recording.rate_hz == 250 and [gap.start_s for gap in recording.gaps] == [20]
