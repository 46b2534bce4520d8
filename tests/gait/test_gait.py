import numpy as np
import pandas as pd
import pytest
from helpers import assert_committed_sheets
from scipy import signal
from training import simulated_runs

from rehabflow.gait.detector import by_the_clock, cued, detector_features, spatial_filter, switch_delay_s
from rehabflow.gait.participant import ParticipantGait
from rehabflow.gait.simulate import sheets


def test_the_gait_detector_is_causal_and_follows_the_recipe(defaults):
    data, bands = np.random.default_rng(0).normal(size=(2, 250 * 30)), [(8, 13)]
    times_s, before = detector_features(data, 250, bands, defaults.gait)
    after = detector_features(np.hstack([data[:, : 250 * 20], 9 * data[:, 250 * 20 :]]), 250, bands, defaults.gait)[1]
    assert times_s[0] == 12 and (before == after)[times_s <= 20].all() and (before != after)[times_s > 20].all()
    sos = np.vstack([signal.butter(2, band, "bandpass", fs=250, output="sos") for band in [(1, 100), (8, 13)]])
    smooth = pd.Series(signal.sosfilt(sos, data[0] - data[0, 0]) ** 2).rolling(1000).mean().to_numpy()
    assert before[16, 0] == pytest.approx(signal.detrend(smooth[250 * 12 : 250 * 20])[-125:].mean())
    weights = spatial_filter(["Cz", "C3", "FC1"], {"C3": ["Cz"]})
    assert (
        weights.sum(axis=1) == pytest.approx(0) and weights[0, 2] < weights[0, 1] < 0 and list(weights[1]) == [-1, 1, 0]
    )


def test_an_aborted_gait_run_spares_the_others(tmp_path):
    sessions, details, own = simulated_runs(tmp_path, "gait", [("a", None, None), ("a", 13, None), ("a", None, None)])
    results = ParticipantGait(details, own.eeg, own.gait)
    results.analyse(sessions)
    assert results.table("accuracy").file.tolist() == ["2.edf"] * 2
    assert any("1.edf" in note.item for note in results.notes)


def test_committed_sheets_are_the_simulators(tmp_path):
    assert_committed_sheets("gait", sheets(2020), tmp_path)


def test_timing_and_the_schedule_alone():
    times_s, regular_s = np.arange(0, 600, 0.5), np.arange(10, 590, 14)
    truth = cued(times_s, regular_s, (0, 7), 0.5)
    assert [switch_delay_s(times_s, truth, np.roll(truth, shift)) for shift in (3, -2)] == [1.5, -1]
    assert (by_the_clock(times_s, 10, regular_s + 3, (0, 7), 0.5) == truth).mean() > 0.99
    loose_s = np.cumsum(np.random.default_rng(0).uniform(10, 25, 33))
    assert (
        by_the_clock(times_s, loose_s[0], regular_s, (0, 7), 0.5) == cued(times_s, loose_s, (0, 7), 0.5)
    ).mean() < 0.62
