"""ERD/ERS in decibels, and the screens behind it."""

import mne
import numpy as np
import pytest
from helpers import as_raw, saved_run, settings
from scipy import signal

from rehabflow.eeg.epochs import make_session, make_sessions
from rehabflow.rhythms.coherence import Spectra
from rehabflow.rhythms.erd import session_erd
from rehabflow.simulate.head import PLACES
from rehabflow.study.model import Run

CHANNELS, RATE, CUES_S = list(PLACES), 128, 4.0 + 8 * np.arange(60)


def noise(seed=0):
    return signal.lfilter([1], [1, -0.7], np.random.default_rng(seed).normal(0, 5, (11, 484 * RATE)))


def during(trial, start_s, stop_s):
    return slice(round((CUES_S[trial] + start_s) * RATE), round((CUES_S[trial] + stop_s) * RATE))


def analyse(tmp_path, data, **eeg):
    own = settings(eeg={"events": {"task": "move"}} | eeg)
    run = saved_run(as_raw(data, CHANNELS, CUES_S, RATE), tmp_path / f"{len(list(tmp_path.iterdir()))}_raw.fif")
    session, notes = make_session([run], own.eeg.events, "left", own.eeg)
    return session, session_erd(session, own.eeg, own.erd), notes


@pytest.mark.parametrize("rest_s", [[-3, 0], [-1, 0], [-2, 0]])
def test_nothing_reads_zero_whatever_the_windows(tmp_path, rest_s):
    _, result, notes = analyse(tmp_path, noise(), rest_s=rest_s)
    assert abs(result.table.erd_db.mean()) < 0.1 < result.table.erd.mean() * 3
    assert result.trials.clean.mean() > 0.9 and not notes


def test_a_planted_fall_of_six_decibels(tmp_path):
    data = noise()
    rhythm = signal.sosfiltfilt(signal.butter(16, 34, fs=RATE, output="sos"), data[1])
    for trial in range(60):
        data[1, during(trial, 0.5, 4.5)] -= rhythm[during(trial, 0.5, 4.5)] / 2
    table = analyse(tmp_path, data, reference="none")[1].table.query("channel == 'C3'")
    assert list(table.erd_db) == pytest.approx([-6, -6], abs=0.5) and (table.n_clean > 54).all()


@pytest.mark.parametrize("window_s", [(-2.5, -1), (1.5, 3)])
@pytest.mark.parametrize(("cause", "every", "band_hz"), [("muscle", 3, (20, 55)), ("odd covariance", 15, (8, 20))])
def test_artefacts_are_found_in_either_window(tmp_path, window_s, cause, every, band_hz):
    data, burst = noise(), signal.sosfiltfilt(signal.butter(6, band_hz, "bandpass", fs=RATE, output="sos"), noise(1)[0])
    for trial in range(0, 60, every):
        data[2, during(trial, *window_s)] += 8 * burst[during(trial, *window_s)] * signal.windows.tukey(192, 0.3)
    _, result, notes = analyse(tmp_path, data)
    assert (result.trials.cause[::every] == cause).all() and abs(result.table.erd_db.mean()) < 0.15
    assert [note.item for note in notes] == ["unclean trials"] * (every == 3)


def test_a_dropout_in_one_channel_costs_its_trial(tmp_path):
    data = noise()
    data[4, during(7, -2, -1.7)] = 0
    assert {*range(1, 61)} - {*analyse(tmp_path, data)[0].numbers} == {8}
    assert len(analyse(tmp_path, data, dropout_s=None)[0].numbers) == 60


def test_a_noisy_channel_is_told_from_a_strong_rhythm(tmp_path):
    data, times_s = noise(), np.arange(484 * RATE) / RATE
    data[2] *= 3
    data[[1, 5]] += 20 * np.sin(2 * np.pi * np.array([[10], [21]]) * times_s)
    assert {*CHANNELS} - {*analyse(tmp_path, data)[0].good_channels} == {"T7"}


def test_bridged_pairs_are_those_that_mne_finds(tmp_path):
    data = noise()
    data[3] = data[1] + np.random.default_rng(1).normal(0, 0.2, data.shape[1])
    theirs, _ = mne.preprocessing.compute_bridged_electrodes(as_raw(data, CHANNELS, [], RATE), verbose="error")
    assert [note.item for note in analyse(tmp_path, data)[2]] == ["channels C3 and P3"] and theirs == [(1, 3)]


@pytest.mark.parametrize("shared", [True, False])
def test_a_channel_lost_at_one_visit_changes_no_other(tmp_path, shared):
    eeg = settings(eeg={"events": {"task": "move"}, "shared_reference": shared}).eeg
    path = saved_run(as_raw(noise(), CHANNELS, CUES_S[:6], RATE), tmp_path / "a_raw.fif").path
    runs = [Run("P", "pre", "eeg", "a", path), Run("P", "post", "eeg", "a", path, bad_channels=("P4",))]
    first, second = (
        session.only(["C3"]).data_uv for session in make_sessions(runs, eeg.events, "left", ["pre", "post"], eeg, [])
    )
    assert np.allclose(first, second) == shared


def test_the_debiased_wpli_does_not_depend_on_the_number_of_trials(tmp_path, defaults):
    data = noise()
    data[8] = np.roll(data[1], 2) + 0.1 * data[8]
    spectra = Spectra(analyse(tmp_path, data, reference="none")[0], defaults.eeg, defaults.coherence)
    lagged, others = list(spectra.pairs).index("C_AH_UH"), slice(12)
    few, many = (spectra.measures(np.arange(count)) for count in (8, 60))
    assert few["wpli"][others].mean() > 2 * many["wpli"][others].mean()
    assert all(
        abs(own["wpli_debiased"][others].mean()) < 0.03 and own["wpli_debiased"][lagged].min() > 0.9
        for own in (few, many)
    )
