"""The replay against chance, sessions that lack a class, and the average reference."""

import numpy as np
import pandas as pd
import pytest
from helpers import settings

from rehabflow.decoding.detections import against_rest, left_or_right
from rehabflow.decoding.online import causal_band_pass, fit_online
from rehabflow.decoding.scores import score_sessions, unlike_sessions

OWN, TIMES_S = settings().decoding, np.arange(0, 2000, 0.25)
CUES_S = np.arange(200) * 10 + np.random.default_rng(0).uniform(3, 6, 200)
HANDS = np.random.default_rng(1).choice(["left", "right"], 200)
SINCE_S, SHOWN = TIMES_S[:, None] - CUES_S, np.ones(len(TIMES_S), bool)


def test_noise_detects_what_chance_does_and_a_dwell_time_quiets_it():
    noise = pd.Series(np.random.default_rng(2).uniform(0, 0.8, len(TIMES_S)), TIMES_S)
    row = against_rest(noise, SHOWN, SINCE_S, (-3, 0), OWN)[0]
    assert row["detected"] > 0.7 and row["detected"] == pytest.approx(row["detected_by_chance"], abs=0.07)
    held = against_rest(noise, SHOWN, SINCE_S, (-3, 0), OWN.model_copy(update={"replay_dwell_s": 0.5}))[0]
    assert held["false_per_min"] < row["false_per_min"] / 10


@pytest.mark.parametrize("sign", [1, -1])
def test_left_against_right_needs_the_cued_hand(sign):
    lean = ((SINCE_S > 1) & (SINCE_S < 3)) @ np.where(HANDS == "right", 0.4, -0.4)
    row, _ = left_or_right(pd.Series(0.5 + sign * lean, TIMES_S), SHOWN, SINCE_S, list(HANDS), OWN)
    assert row["detected"] == (sign > 0) and 0.1 < row["detected_by_chance"] < 0.4
    assert sign < 0 or row["delay_s"] == pytest.approx(1.12, abs=0.05)


def test_a_session_without_a_class_is_not_averaged():
    truth = [*"abc" * 4, *"ab" * 6]
    table = pd.DataFrame(
        {"session": np.repeat(["full", "short"], 12), "truth": truth, "predicted": truth, "trial": range(24)}
    )
    same = {"participant_id": "P", "contrast": "all_classes", "decoder": "d", "scheme": "runs", "fold": 1, "file": "f"}
    scores = score_sessions(table.assign(**same, p_a=0.3, p_b=0.3, p_c=0.3))
    assert list(scores.averaged) == [True, False] and "only the classes a, b" in unlike_sessions(scores)[0].reason


def test_no_filter_of_an_average_reference_is_empty():
    windows, y = np.random.default_rng(0).normal(size=(40, 4, 100)), np.tile(["rest", "task"], 20)
    windows[::2, 0] *= 3
    filters = fit_online(windows, y, "abcd", 100, causal_band_pass((8, 32), 100), True, 6)["spatial_filters"]
    assert np.linalg.matrix_rank(filters, tol=1e-3) == len(filters) == 3 and filters.sum(axis=1) == pytest.approx(0)
