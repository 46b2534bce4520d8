"""The parts of the tDCS analysis, against independent answers."""

import numpy as np
import pandas as pd
import pytest
from helpers import assert_committed_sheets, problems
from scipy import stats
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis

from rehabflow.tdcs.classify import as_epochs, permutation_p, random_masks, session_accuracy, split_accuracy
from rehabflow.tdcs.cohort import dose_tests
from rehabflow.tdcs.simulate import sheets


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


def test_missing_conditions_are_named(tmp_path):
    files = {"participants_tsv": "participant_id;A", "a_edf": b"", "study_yaml": "analyses: tdcs"}
    rows = "participant_id|session|modality|path|condition;A|s|eeg|a.edf|"
    assert "tdcs needs the dose of a.edf" in problems(tmp_path, **files, recordings_tsv=rows)
    assert "no condition is 'sham', only placebo" in problems(tmp_path, recordings_tsv=rows + "placebo")


def test_committed_sheets_are_the_simulators(tmp_path):
    assert_committed_sheets("tdcs", sheets(2020), tmp_path)
