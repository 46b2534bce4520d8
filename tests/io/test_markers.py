"""Marker channels, in every way that laboratories store them."""

import edfio
import numpy as np
import pandas as pd
import pytest
from helpers import run_of, settings
from hypothesis import given
from hypothesis import strategies as st
from scipy.io import savemat

from rehabflow.core.errors import RecordingError
from rehabflow.eeg.runs import open_run
from rehabflow.io.events import under_known_labels
from rehabflow.io.from_arrays import from_array
from rehabflow.io.read import read_recording
from rehabflow.io.units import Units

RATE, ONSETS_S = 200, 5.0 + 9 * np.arange(8)
CODES = np.tile([1, 2], 4)


def line_of(codes=CODES, width_s=0.1, rate=RATE, onsets_s=ONSETS_S):
    line = np.zeros(80 * rate)
    for onset_s, code in zip(onsets_s, np.broadcast_to(codes, len(onsets_s)), strict=True):
        line[round(onset_s * rate) : round((onset_s + width_s) * rate)] = code
    return line


def events_in(line):
    return from_array(line[None], ["M"], RATE, Units([None], None), "M").events


def assert_cues(events, codes=CODES, slack_s=0.011):
    assert [event.label for event in events] == [str(code) for code in np.broadcast_to(codes, 8)]
    assert [event.onset_s for event in events] == pytest.approx(ONSETS_S, abs=slack_s)


@pytest.mark.parametrize("glitch", [0.4, 1, 7, 255])
def test_a_glitch_is_no_cue(glitch):
    line = line_of()
    line[300] = glitch
    assert_cues(events_in(line))


def test_lines_that_rise_a_sample_apart_are_one_code():
    line = line_of(np.tile([1, 3], 4))
    line[np.round(ONSETS_S[1::2] * RATE).astype(int)] = 1
    assert_cues(events_in(line), np.tile([1, 3], 4))


@pytest.mark.parametrize("button", [4, 256])
def test_the_return_to_a_held_code_is_no_cue(button):
    line = line_of(width_s=4) + line_of(button, 0.2, onsets_s=ONSETS_S + 2)
    assert_cues([event for event in events_in(line) if event.label in "12"])


@pytest.mark.parametrize(("idle", "height"), [(0, 5000), (4900, -4900), (-3, 1.7)])
def test_a_noisy_line_with_one_level_is_a_pulse(idle, height):
    noise = np.random.default_rng(0).normal(0, abs(height) / 500, 80 * RATE)
    assert_cues(events_in(idle + line_of(height) + noise), 1)


def test_a_noisy_line_with_two_levels_keeps_them_apart():
    assert_cues(events_in(line_of() + np.random.default_rng(0).normal(0, 0.01, 80 * RATE)))


def test_biosemis_pause_bit_is_a_break_and_no_cue(tmp_path):
    status = line_of() + 2**20 + 2**16 * (np.arange(80 * RATE) // RATE == 30)
    signals = [edfio.BdfSignal(status, RATE, label="Status", physical_range=(-8388608, 8388607))]
    edfio.Bdf(signals).write(tmp_path / "a.bdf")
    recording = read_recording(tmp_path / "a.bdf", settings().eeg)
    assert_cues(recording.events)
    assert [gap.start_s for gap in recording.gaps] == [30]


@given(
    ending=st.sampled_from([".edf", ".bdf", ".csv", ".mat", ".npz"]),
    limit=st.sampled_from([200, 255, 1000, 3200, 3276.7, 32767, 187_500]),
    marker=st.sampled_from(["Marker", "Trigger", "Status", "TRIG", "DC01"]),
    spelling=st.sampled_from(["{}", "EEG {}-REF", "{}..", "eeg {}"]),
    rate=st.sampled_from([128, 200, 250]),
    factors=st.tuples(st.sampled_from([1, 2]), st.sampled_from([1, 4])),
    codes=st.sampled_from([(1, 2), (2, 1), (3, 7), (10, 20), (128, 64), (1, -1)]),
    width_s=st.sampled_from([0.02, 0.1, 4]),
    unit=st.sampled_from(["uV", "uv", "UV", "mV"]),
)
def test_the_planted_cues_come_back_or_a_message(
    tmp_path_factory, ending, limit, marker, spelling, rate, factors, codes, width_s, unit
):
    path, names = tmp_path_factory.mktemp("a") / f"a{ending}", [spelling.format(name) for name in ("C3", "Cz", "C4")]
    data_uv = np.random.default_rng(0).normal(0, 10, (3, 80 * rate))
    data, line = data_uv / (1000 if unit == "mV" else 1), line_of(np.tile(codes, 4), width_s, rate)
    own = {"channels": ["C3", "Cz", "C4"], "trigger_channel": marker, "events": {"left": codes[0], "right": codes[1]}}
    if ending in (".edf", ".bdf"):
        Signal, File = (edfio.EdfSignal, edfio.Edf) if ending == ".edf" else (edfio.BdfSignal, edfio.Bdf)
        signals = [
            Signal(row, rate, label=name, physical_dimension=unit) for row, name in zip(data, names, strict=True)
        ]
        signals.append(Signal(line.repeat(factors[0]), rate * factors[0], label=marker, physical_range=(-limit, limit)))
        File([*signals, Signal(data[0].repeat(factors[1]), rate * factors[1], label="EMG")]).write(path)
    else:
        table, own = (
            np.vstack([data, line]).T,
            own | {"sampling_hz": rate, "unit": unit, "channel_names": [*names, marker]},
        )
        if ending == ".csv":
            pd.DataFrame(table, columns=[*names, marker]).to_csv(path, index=False, float_format="%.6g")
        else:
            savemat(path, {"x": table}) if ending == ".mat" else np.savez(path, x=table)
    eeg = settings(eeg=own).eeg
    too_coarse = ending == ".edf" and limit > 20_000
    try:
        signal = open_run(run_of(path), eeg.events, eeg)
    except RecordingError:
        assert too_coarse
        return
    if not (too_coarse and signal.warnings):
        assert [cue.task for cue in signal.cues] == ["left", "right"] * 4 and not signal.warnings
        assert [cue.onset_s for cue in signal.cues] == pytest.approx(ONSETS_S, abs=0.01)
        np.testing.assert_allclose(signal.data_uv, data_uv, atol=0.01)


def test_an_active_low_port_keeps_the_hands_apart():
    events = under_known_labels(events_in(255 - line_of()), ["1", "2"], has_one_task=False)
    assert_cues(events)


def test_a_button_on_a_code_that_follows_a_fixation_code():
    line = np.maximum(line_of(width_s=4), line_of(8, 0.2, onsets_s=ONSETS_S + 2)) + line_of(5, 1, onsets_s=ONSETS_S - 1)
    assert_cues([event for event in events_in(line) if event.label in "12"])
