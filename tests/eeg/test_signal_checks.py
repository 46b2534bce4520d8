"""Faults in the content of a recording."""

import mne
import numpy as np
import pytest
from helpers import as_raw, eeg_run, saved_run, settings

from rehabflow.eeg.epochs import make_session
from rehabflow.rhythms.erd import session_erd

DATA, CHANNELS, CUES_S = eeg_run(8)
P4 = CHANNELS.index("P4")


def session_of(tmp_path, *raws, **eeg):
    own = settings(eeg={"events": {"left": ["move"], "right": ["other"]}} | eeg).eeg
    runs = [saved_run(raw, tmp_path / f"{len(list(tmp_path.iterdir()))}_raw.fif") for raw in raws]
    return make_session(runs, {"left": ["move"]}, "left", own)


@pytest.mark.parametrize(
    ("fault", "spoil"),
    [
        ("flat", lambda x: x * 0 + 3),
        ("flat", lambda x: x * 1e-4),
        ("saturated", lambda x: (50 * x).clip(-900, 900)),
        ("noisy", lambda x: x + np.random.default_rng(0).normal(0, 500, len(x))),
        ("missing", lambda x: x * np.nan),
    ],
)
def test_one_bad_channel_does_not_spread(tmp_path, defaults, fault, spoil):
    data = DATA.copy()
    data[P4] = spoil(data[P4])
    session, notes = session_of(tmp_path, as_raw(data, CHANNELS, CUES_S))
    without, _ = session_of(tmp_path, as_raw(DATA, CHANNELS, CUES_S), channels=CHANNELS[:P4])
    np.testing.assert_allclose(session.data_uv[:, :P4], without.data_uv, atol=1e-9)
    assert [note.item for note in notes] == ["channel P4"] and fault in notes[0].reason
    erd = session_erd(session, defaults.eeg, defaults.erd).table
    assert {*erd.channel[erd.erd.isna()]} == {"P4"}


@pytest.mark.parametrize(
    ("raw", "reason"),
    [
        (lambda: as_raw(DATA * 1e6, CHANNELS, CUES_S), "implausible"),
        (lambda: as_raw(DATA * 1e3, CHANNELS, CUES_S), "implausible"),
        (lambda: as_raw(DATA * 1e-3, CHANNELS, CUES_S), "implausible"),
        (lambda: as_raw(DATA * 0, CHANNELS, CUES_S), "Too many channels are bad"),
        (lambda: as_raw(DATA, CHANNELS, CUES_S, label="T1"), "The file's labels are: 'T1' (8)"),
        (lambda: as_raw(DATA, CHANNELS, CUES_S[:3]), "too few trials"),
        (lambda: as_raw(DATA[:4], CHANNELS[:4], CUES_S), "The file has: F3, C3, T7, P3"),
        (lambda: as_raw(DATA, ["T3", *CHANNELS[1:]], CUES_S), "Both 'T3' and 'T7'"),
        (lambda: as_raw(DATA, CHANNELS, CUES_S, rate_hz=50), "too slow"),
    ],
)
def test_unusable_runs(tmp_path, raw, reason):
    session, notes = session_of(tmp_path, raw())
    assert session is None and notes[-1].kind == "recording" and reason in notes[-1].reason


def test_gaps_marks_and_clashing_cues_cost_only_their_trials(tmp_path):
    data = DATA.copy()
    data[2, round(CUES_S[0] * 256) : round(CUES_S[0] * 256) + 30] = np.nan
    raw = as_raw(data, CHANNELS, CUES_S)
    raw.annotations.append([CUES_S[1] + 2, CUES_S[2], CUES_S[3] + 0.004], [0.5, 0, 0], ["BAD_move", "other", "move"])
    session, notes = session_of(tmp_path, raw)
    assert session.numbers == [4, 5, 6, 7, 8] and np.isfinite(session.data_uv).all()
    reasons = " ".join(note.reason for note in notes)
    assert all(text in reasons for text in ("NaN", "BAD_move", "simultaneous", "count once"))


def test_runs_with_other_rates_and_channel_orders(tmp_path):
    faster = as_raw(mne.filter.resample(DATA, up=2)[::-1], CHANNELS[::-1], CUES_S, rate_hz=512)
    session, notes = session_of(tmp_path, as_raw(DATA, CHANNELS, CUES_S), faster)
    np.testing.assert_allclose(session.data_uv[8:], session.data_uv[:8], atol=0.1)
    assert "Resampled from 512 Hz" in notes[0].reason


def test_a_cropped_fif_keeps_its_cues(tmp_path):
    whole, _ = session_of(tmp_path, as_raw(DATA, CHANNELS, CUES_S))
    cropped, _ = session_of(tmp_path, as_raw(DATA, CHANNELS, CUES_S).crop(8))
    np.testing.assert_allclose(cropped.data_uv[1:], whole.data_uv[2:], atol=1e-6)
