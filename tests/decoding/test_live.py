"""Live decoding. Every stream is found and read over loopback, with no multicast."""

import io
import os
import subprocess
import sys
from itertools import islice
from threading import Thread
from types import SimpleNamespace

import numpy as np
import pytest
from helpers import rehabflow, tsv

from rehabflow.core.errors import RecordingError
from rehabflow.core.files import read_json, write_json
from rehabflow.decoding import streams
from rehabflow.decoding.live import LiveDecoder, to_microvolts
from rehabflow.decoding.online import causal_band_pass, fit_online
from rehabflow.decoding.replay import decisions
from rehabflow.io.read import read_recording
from rehabflow.simulate.edf import write_edf

RATE, CHANNELS = 200, ["C3", "Cz", "C4"]
SIGNAL = np.random.default_rng(0).normal(0, 10, (3, 4 * RATE))


@pytest.fixture
def decoder(tmp_path):
    windows, y = np.random.default_rng(1).normal(0, 5, (40, 3, RATE)), np.tile(["rest", "task"], 20)
    windows[1::2, 0] *= 0.97
    write_json(
        fit_online(windows, y, CHANNELS, RATE, causal_band_pass((8, 32), RATE), False, 2), tmp_path / "decoder.json"
    )
    return tmp_path / "decoder.json"


def test_a_replayed_file_gives_the_offline_decisions(decoder, tmp_path, defaults):
    write_edf(SIGNAL[::-1], ["EEG C4-REF", "cz", "C3."], RATE, [], tmp_path / "a.edf")
    done = rehabflow("live", decoder, "--replay", tmp_path / "a.edf")
    recording = read_recording(tmp_path / "a.edf", defaults.eeg)
    offline, live = (
        decisions(read_json(decoder), recording.read_uv(recording.channels[::-1]), 0.25)[0],
        tsv(io.StringIO(done.stdout)),
    )
    assert done.returncode == 0 and "safeguards" in done.stderr and list(live.time_s) == list(offline.index)
    np.testing.assert_allclose(live.p_task, offline, atol=1e-6)


def test_an_amplifiers_stream_is_decoded_published_and_missed(decoder):
    lsl, name = streams.library(False), f"test amplifier {os.getpid()}"
    command = [
        sys.executable,
        "-m",
        "rehabflow",
        "live",
        decoder,
        "--stream",
        name,
        "--name",
        f"{name} out",
        "--wait",
        "60",
    ]
    source = streams.outlet(lsl, name, "EEG", ["C4", "X", "C3", "Cz"], RATE, "volts")
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
        try:
            inlet = streams.find(lsl, f"{name} out", 60)
            inlet.open_stream()
            player = Thread(target=streams.play, args=(lsl, source, 1e-6 * SIGNAL[[2, 0, 0, 1]], RATE))
            player.start()
            player.join()
            published = np.array(inlet.pull_chunk(2.0, 100)[0])
            del source, player
            said = process.communicate(timeout=30)[1]
        finally:
            process.kill()
    np.testing.assert_allclose(published[:, 1], decisions(read_json(decoder), SIGNAL, 0.25)[0])
    assert process.returncode == 1 and "has stalled" in said and "was lost" in said


@pytest.mark.parametrize(
    ("labels", "unit", "rate_hz", "words"),
    [
        (CHANNELS, "uV", 250, "needs 200 Hz"),
        (["C3", "Cz", "Pz"], "uV", RATE, "lacks the channels C4"),
        (CHANNELS, "", RATE, "--unit"),
    ],
)
def test_a_stream_that_does_not_match_is_refused(decoder, labels, unit, rate_hz, words):
    with pytest.raises(RecordingError, match=words):
        to_microvolts(read_json(decoder), labels, [unit] * 3, rate_hz, None)


@pytest.mark.parametrize("fault", ["flat", "NaN", "lost", "too small"])
def test_faulty_input_gives_no_decisions_until_a_whole_window_is_sound(decoder, fault):
    data, times_s, said = np.tile(SIGNAL, 2), np.arange(8 * RATE) / RATE, []
    spoiled = (times_s >= 2) & (times_s < 3)
    if fault == "lost":
        times_s[times_s >= 2.75] += 5
    else:
        data[: 3 if fault == "too small" else 1, spoiled] *= {"flat": 0, "NaN": np.nan, "too small": 1e-6}[fault]
    live = LiveDecoder(read_json(decoder), 0.25, said.append)
    decided = [
        live.push(data[:, start : start + 50], times_s[start : start + 50]) is not None
        for start in range(0, 8 * RATE, 50)
    ]
    assert (
        all(decided[3:8])
        and not any(decided[11:15])
        and all(decided[16:])
        and fault in said[0]
        and "resume" in said[-1]
    )


def pushed(stored, data, times_s):
    said = []
    live = LiveDecoder(stored, 0.25, said.append)
    starts = range(0, data.shape[1], 50)
    return [live.push(data[:, at : at + 50], times_s[at : at + 50]) is not None for at in starts], " ".join(said)


@pytest.mark.parametrize("gain", [0.05, 6])
def test_an_electrode_that_fails_without_going_flat_gives_no_decisions(decoder, gain):
    data, stored = np.tile(SIGNAL, 2), read_json(decoder)
    data[2, 4 * RATE :] *= gain
    decided, said = pushed(stored, data, np.arange(8 * RATE) / RATE)
    assert all(decided[3:16]) and not any(decided[20:]) and "C4 is far larger or smaller" in said
    del stored["amplitude_uv"]  # as an earlier release exported it
    assert all(pushed(stored, data, np.arange(8 * RATE) / RATE)[0][3:])


def test_a_stream_at_another_rate_than_it_states_is_reported(decoder):
    data = np.tile(SIGNAL, 2)
    said = [pushed(read_json(decoder), data, np.arange(8 * RATE) / rate_hz)[1] for rate_hz in (RATE, 250)]
    assert not said[0] and said[1].count("took 4.0 s") == 1


def test_samples_that_come_just_before_a_timeout_are_kept():
    waiting = [[], [0, 1], [2, 3], [4, 5, 6, 7]]

    def pull_chunk(timeout, most):
        assert len(waiting[0]) <= most
        return [[number] for number in waiting[0]], waiting.pop(0)

    inlet = SimpleNamespace(time_correction=lambda timeout: 0, pull_chunk=pull_chunk)
    found = islice(streams.blocks(streams.library(False), inlet, 4, RATE), 4)
    assert [block and list(block[0][0]) for block in found] == [None, None, [0, 1, 2, 3], [4, 5, 6, 7]]
