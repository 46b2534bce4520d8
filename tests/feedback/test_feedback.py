"""The parts of the feedback analysis, against independent answers."""

import numpy as np
import pytest
from helpers import assert_committed_sheets, settings
from scipy import signal, stats
from statsmodels.regression.linear_model import burg as reference_burg
from training import simulated_runs

from rehabflow.feedback.calibration import signed_r2
from rehabflow.feedback.cursor import burg, control_signal
from rehabflow.feedback.participant import ParticipantFeedback
from rehabflow.feedback.predictors import predictor, predictor_bands
from rehabflow.feedback.simulate import sheets
from rehabflow.feedback.surrogates import segment_coherence


def test_r2_and_burg_match_scipy_and_statsmodels():
    x, labels = signal.lfilter([1], [1, -0.8], np.random.default_rng(0).normal(size=(20, 125))), np.arange(20.0) % 2
    r = stats.pointbiserialr(labels, x[:, 7]).statistic
    assert signed_r2(x, labels)[7] == pytest.approx(r * abs(r))
    np.testing.assert_allclose(-burg(x, 16)[0][3, 1:], reference_burg(x[3], 16)[0], atol=1e-8)


def test_the_cursor_rises_when_the_rhythm_falls():
    times_s = np.arange(12 * 250) / 250
    wave = np.sin(2 * np.pi * 12 * times_s) * np.where((times_s > 6) & (times_s < 8), 1, 5) + np.random.default_rng(
        0
    ).normal(size=len(times_s))
    at_s, control = control_signal(wave, 250, 12)
    assert (control[(at_s > 6.5) & (at_s < 8)] > 0).all() and control[(at_s > 8.5) & (at_s < 10)].sum() < 0


def test_coherence_matches_scipy_and_surrogates_pass_one_percent_of_noise():
    rng, hertz = np.random.default_rng(0), np.array([11, 12, 13])
    segments = signal.lfilter([1], [1, -0.9], rng.normal(size=(120, 7, 512)))
    segments[:, 6] = segments[:, 0] + 0.2 * segments[:, 6]
    values, passed = segment_coherence(segments, 256, hertz, 400, 0.01, rng)
    np.testing.assert_allclose(values[3, 0], signal.coherence(*segments[3, :2], 256, nperseg=128, nfft=256)[1][hertz])
    assert passed[:, 5].mean() > 0.9
    assert np.delete(passed, 5, axis=1).mean() == pytest.approx(0.01, abs=0.005)


def test_predictors_of_a_flat_spectrum(defaults):
    noise, channels = np.random.default_rng(0).normal(size=(300, 9, 500)), defaults.feedback.channels
    summed = settings(feedback={"band_power": "sum"}).feedback
    values = [
        predictor(name, predictor_bands(name, noise, noise, channels, 250, own))
        for own in (defaults.feedback, summed)
        for name in ("pp", "engagement")
    ]
    assert values == pytest.approx([1, 0.5, 22 / 44, 17 / 9], rel=0.04)


def test_a_learning_curve_keeps_its_steps_and_one_kind_of_accuracy(tmp_path):
    files = [("a", None, 50), ("b", 1, 60), ("c", None, 70), ("d", None, None), ("d", None, None)]
    sessions, details, own = simulated_runs(tmp_path, "feedback", files)
    results = ParticipantFeedback(details, None, own.eeg, own.feedback, 1)
    results.analyse(sessions)
    assert results.table("accuracy").set_index("step").accuracy.to_dict() == {1: 50, 2: 60, 3: 70}
    assert {*results.table("coherence").step} == {1, 3, 4} and results.table("runs").replayed.count() == 2
    assert [note.session for note in results.notes if note.item == "cursor accuracy"] == ["d"]


def test_committed_sheets_are_the_simulators(tmp_path):
    assert_committed_sheets("feedback", sheets(2020), tmp_path)
