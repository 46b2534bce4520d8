"""The parts of the feedback, tDCS and gait analyses, against independent answers."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from helpers import as_raw, problems, saved_run, settings
from hypothesis import given
from hypothesis import settings as property_settings
from hypothesis import strategies as st
from scipy import signal, stats
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from statsmodels.regression.linear_model import burg as reference_burg
from statsmodels.stats.multicomp import pairwise_tukeyhsd

from rehabflow.eeg.epochs import open_signals
from rehabflow.feedback.calibration import signed_r2
from rehabflow.feedback.cursor import burg, control_signal
from rehabflow.feedback.predictors import predictor, predictor_bands
from rehabflow.feedback.surrogates import segment_coherence
from rehabflow.gait.detector import detector_features, spatial_filter
from rehabflow.simulate import head
from rehabflow.simulate.training import PLACES
from rehabflow.stats.groups import Comparison
from rehabflow.tdcs.classify import as_epochs, permutation_p, random_masks, session_accuracy, split_accuracy
from rehabflow.tdcs.cohort import dose_tests


@property_settings(max_examples=5)
@given(st.integers(0, 10**6), st.integers(2, 4))
def test_tukey_kramer_matches_statsmodels_and_the_intervals_match_it(seed, count):
    rng = np.random.default_rng(seed)
    groups = {str(index): rng.normal(index, 1, rng.integers(4, 9)) for index in range(count)}
    labels = np.repeat(list(groups), [len(own) for own in groups.values()])
    expected, own = pairwise_tukeyhsd(np.concatenate(list(groups.values())), labels), Comparison(groups, 0.05)
    np.testing.assert_allclose([own.tukey_p(*pair) for pair in combinations(groups, 2)], expected.pvalues, atol=1e-6)
    expected._simultaneous_ci()
    np.testing.assert_allclose(list(own.intervals().values()), expected.halfwidths.ravel(), rtol=1e-4)


@pytest.mark.parametrize(
    ("means", "ordering", "rises"),
    [
        ([0, 0, 9, 9], "1, 2 < 3, 4", True),
        ([9, 0, 18], "2 < 1 < 3", False),
        ([0, 1, 2], "1 < 3", False),
        ([0, 0, 0], "none", False),
        ([0, 9], "1 < 2", False),
    ],
)
def test_ordering_and_the_learning_rule(means, ordering, rises):
    own = Comparison({str(index + 1): mean + np.array([-1, 0, 1, -1, 1]) for index, mean in enumerate(means)}, 0.05)
    assert (own.ordering, own.rises) == (ordering, rises)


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


def noise_session(rng, trials=45, bins=23):
    return rng.gamma(4, size=(trials, 2, 3, bins))


def test_batched_lda_matches_scikit_learn():
    rng = np.random.default_rng(0)
    power, imagery = as_epochs(noise_session(rng, bins=1))
    train, test = random_masks(np.ones((10, 90), bool), 1 / 3, rng)
    expected = [
        LinearDiscriminantAnalysis(priors=[0.5, 0.5]).fit(power[a, :, 0], imagery[a]).score(power[b, :, 0], imagery[b])
        for a, b in zip(train, test, strict=True)
    ]
    np.testing.assert_allclose(split_accuracy(power, imagery, train, test, nested=True), 100 * np.array(expected))
    assert {*test.sum(axis=1)} == {30}


def test_on_noise_only_the_corrected_procedure_is_at_chance_and_holds_its_level():
    rng = np.random.default_rng(1)
    scores = np.array([session_accuracy(noise_session(rng), 20, 1 / 3, rng) for _ in range(2000)]).reshape(
        200, 5, 2, 2, 20
    )
    assert scores[..., 0, :].mean() == pytest.approx(50, abs=3) and scores[..., 1, :].mean() > 60
    gains = scores[:, :, 1, 0].mean(axis=-1) - scores[:, :, 0, 0].mean(axis=-1)
    table = pd.DataFrame(
        {
            "protocol": np.repeat(np.arange(200), 5),
            "task": "hand",
            "condition": "D1",
            "gain": gains.ravel(),
            "versus_sham": "same",
        }
    )
    assert (dose_tests(table, 0.05).p < 0.05).mean() < 0.09
    assert (stats.ttest_ind(scores[:, :, 0, 1], scores[:, :, 1, 1], axis=-1).pvalue < 0.05).mean() > 0.3


def test_the_permutation_test_holds_its_level_and_finds_an_effect():
    rng = np.random.default_rng(2)
    assert (
        np.mean(
            [
                permutation_p(noise_session(rng, 15, 5), 3 * noise_session(rng, 15, 5), 19, 5, 1 / 3, rng) <= 0.05
                for _ in range(100)
            ]
        )
        <= 0.1
    )
    dose = noise_session(rng)
    dose[:, 0, 0, 3] *= 0.15
    assert permutation_p(dose, noise_session(rng), 99, 10, 1 / 3, rng) <= 0.02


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


def test_blinks_are_removed_and_the_rest_is_kept(tmp_path):
    places, rng = (
        {name: PLACES[name] for name in ("Fp1", "Fp2", "F3", "Fz", "F4", "C3", "Cz", "C4")},
        np.random.default_rng(0),
    )
    times_s = np.arange(250 * 100) / 250
    brain = head.mix(head.background(places), np.zeros(len(times_s)), 250, rng)
    blinks = np.outer(
        head.spread_from((0, 1.1), places, 0.5),
        sum(150 * np.exp(-(((times_s - at) / 0.08) ** 2)) for at in np.arange(2, 98, 4.3)),
    )
    own = settings(eeg={"channels": list(places)[2:], "remove_blinks": True}).eeg

    def left(data, name, **fields):
        run = saved_run(as_raw(data, places, [20, 50], 250), tmp_path / f"{name}_raw.fif", **fields)
        (cleaned,), _ = open_signals([run], {"task": ["move"]}, own)
        assert cleaned.channels == list(places)[2:]
        return signal.sosfiltfilt(
            signal.butter(4, 2, "highpass", fs=250, output="sos"), cleaned.data_uv - brain[2:]
        ).var(), len(cleaned.blink_components)

    automatic, overruled = left(brain + blinks, "a"), left(brain + blinks, "b", blink_components=())
    assert automatic[0] < 0.15 * overruled[0] and (automatic[1], overruled[1]) == (1, 0)
    assert left(brain, "c") == pytest.approx((0, 0), abs=1e-9)


def test_missing_conditions_are_named(tmp_path):
    files = {"participants_tsv": "participant_id;A", "a_edf": b"", "study_yaml": "analyses: tdcs"}
    rows = "participant_id|session|modality|path|condition;A|s|eeg|a.edf|"
    assert "tdcs needs the dose of a.edf" in problems(tmp_path, **files, recordings_tsv=rows)
    assert "no condition is 'sham', only placebo" in problems(tmp_path, recordings_tsv=rows + "placebo")
