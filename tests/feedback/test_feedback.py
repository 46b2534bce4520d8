"""The parts of the feedback analysis, against independent answers."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from helpers import assert_committed_sheets, settings
from scipy import signal, stats
from statsmodels.regression.linear_model import burg as reference_burg
from training import simulated_runs

from rehabflow.feedback.calibration import choose, signed_r2
from rehabflow.feedback.cohort import group_tests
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


@pytest.mark.parametrize("rate_hz", [250, 2000])
def test_the_cursor_follows_its_own_rhythm_at_any_rate(rate_hz):
    times_s, rng = np.arange(12 * rate_hz) / rate_hz, np.random.default_rng(0)
    is_task = (times_s > 6) & (times_s < 8)
    mu, beta = (
        np.sin(2 * np.pi * 12 * times_s) * np.where(is_task, 1, 5),
        np.sin(2 * np.pi * 24 * times_s) * np.where(is_task, 9, 1),
    )
    at_s, control = control_signal(mu + beta + rng.normal(size=len(times_s)), rate_hz, 12)
    assert (control[(at_s > 6.5) & (at_s < 8)] > 0).all() and control[(at_s > 8.5) & (at_s < 10)].sum() < 0


def test_the_channel_is_chosen_among_several():
    task, rest = np.random.default_rng(0).gamma(4, size=(2, 40, 3, 30))
    task[:, 2, 20], task[:, 0, 12] = 0.3 * task[:, 2, 20], 9 * task[:, 0, 12]
    names = ["C3", "Cz", "C4"]
    choice = choose(task, rest, np.arange(30), names, names, (8, 30), 99, np.random.default_rng(0))
    assert (choice.channel, choice.frequency_hz, choice.p_selection) == ("C4", 20, 0.01)


def test_learning_is_compared_between_schemes_on_one_kind_of_accuracy():
    rows = pd.DataFrame(product(range(10), range(4)), columns=["participant_id", "step"])
    rates = np.array([5, 6, 4, 5, 0, 1, -1, 0.5, 90, 90])
    rows = rows.assign(
        accuracy=50 + rates[rows.participant_id] * rows.step, condition=np.where(rows.participant_id < 4, "FES", "V")
    )
    rows["source"] = np.where(rows.participant_id < 8, "logged", "replayed")
    row = group_tests(rows, rows.assign(pair="a-b", ercoh_all=0)).set_index("measure").loc["learning_difference"]
    assert row.n == 8 and row.p == pytest.approx(stats.ttest_ind(rates[:4], rates[4:8], equal_var=False).pvalue)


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
