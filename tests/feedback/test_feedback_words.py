"""Each direction and verdict that the feedback analysis states, each way; and its notes."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from helpers import settings

from rehabflow.core.errors import Skipped
from rehabflow.feedback import messages
from rehabflow.feedback.calibration import choose, signed_r2
from rehabflow.feedback.cohort import group_tests, predictor_tests
from rehabflow.feedback.columns import PARTS
from rehabflow.feedback.predictors import relative_power
from rehabflow.feedback.report import feedback_section
from rehabflow.feedback.trends import accuracy_tests
from rehabflow.tables import Collector
from rehabflow.writing.blocks import Material

SPREAD = (-1, 0, 1, 0)


def findings(slopes, spread=SPREAD, replayed=(), **others):
    """Accuracy and coherence both change by the scheme's slope, plus each person's share of the spread."""
    rows = []
    for (order, scheme), person, step in product(enumerate(slopes), range(len(spread)), range(3)):
        value = 60 + step * (slopes[scheme] + spread[person] * (order + 1))
        source = "replayed" if person in replayed else "logged"
        keys = {"participant_id": f"S{person}", "condition": scheme, "step": step, "source": source}
        rows.append(keys | {"accuracy": value, "pair": "C3-Cz", "ercoh_all": value / 100})
    sessions = pd.DataFrame(rows)
    tables = {f"feedback_{name}": pd.DataFrame(others.get(name), columns=columns) for name, columns in PARTS.items()}
    tables |= {"feedback_accuracy": sessions, "feedback_group": group_tests(sessions, sessions)}
    tables["feedback_predictor_tests"] = predictor_tests(tables["feedback_predictors"], [])
    return " ".join(feedback_section(Material("study", settings(), tables, {})).findings)


@pytest.mark.parametrize(
    ("slope", "reading", "rose"),
    [(8, "people learned", "C3-Cz under FES"), (-8, "people got worse", "none"), (0.2, "no reliable learning", "none")],
)
def test_learning_and_coherence(slope, reading, rose):
    text = findings({"FES": slope})
    assert text.startswith(f"Under FES, accuracy changed by {slope:+.1f} points a session across 4 participants")
    assert f"): {reading}." in text and f"coherence rose across people, in 1 test: {rose}." in text


@pytest.mark.parametrize(
    ("slope", "reading"), [(8, "they differ"), (-8, "they differ"), (0.2, "this study cannot tell them apart")]
)
def test_schemes_are_compared_in_the_order_that_is_named(slope, reading):
    text = findings({"FES": slope, "V": 0})
    assert f"(FES - V), learning differed by {slope:+.1f} points" in text and f"): {reading}." in text


def test_only_the_tests_that_were_made_are_counted():
    assert "after correcting for 2 tests" in findings({"FES": 8, "V": 0})
    assert "test learning across people (2; it takes 3)." in findings({"FES": 8}, SPREAD[:2])
    assert "Learning could not be tested across people, since everybody's slope" in findings({"FES": 8}, (0, 0, 0))


def test_the_kind_of_accuracy_is_named():
    assert "replayed" not in findings({"V": 8})
    assert "use logged accuracy, and leave out S3, who has only" in findings({"V": 8}, replayed=[3])
    assert "use logged accuracy, and leave out S2, S3, who have only" in findings({"V": 8}, replayed=[2, 3])
    assert "use replayed accuracy, and leave out S0, who has only" in findings({"V": 8}, replayed=[1, 2, 3])
    assert "No accuracy was logged" in findings({"V": 8}, replayed=range(4))


def test_calibrations_that_pass_and_trends_that_rise_are_counted():
    text = findings({"V": 8}, choice={"p_selection": [0.01, 0.02, 0.5]}, trends={"rises": [True, False, False]})
    assert "In 2 of 3 calibrations, the chosen r² was larger" in text and "flags 1 trend." in text


@pytest.mark.parametrize(("slope", "ordering"), [(10, "1 < 2 < 3"), (-10, "3 < 2 < 1"), (0, "none")])
def test_the_published_learning_rule(slope, ordering):
    runs = pd.DataFrame(product((1, 2, 3), SPREAD), columns=["step", "noise"])
    runs = runs.assign(participant_id="S1", session=runs.step, condition="V", source="logged")
    results = Collector(PARTS)
    accuracy_tests(runs.assign(accuracy=60 + slope * runs.step + runs.noise), 0.05, results)
    assert results.table("tests")[["ordering", "rises"]].to_numpy().tolist() == [[ordering, slope > 0]]


def test_only_a_fall_of_power_is_negative_and_can_be_chosen():
    low, labels = np.random.default_rng(0).uniform(1, 2, (10, 1, 3)), np.repeat([1.0, 0.0], 10)
    assert (signed_r2(np.vstack([low, low + 5]), labels) < 0).all()
    assert (signed_r2(np.vstack([low + 5, low]), labels) > 0).all()
    search = (np.arange(9, 12), ["C3"], ["C3"], (8, 30), 9, np.random.default_rng(0))
    assert choose(low, low + 5, *search).channel == "C3"
    with pytest.raises(Skipped, match="^Skipped: imagery lowers the power at no frequency of C3. ") as error:
        choose(low + 5, low, *search)
    assert error.value.said.is_a(messages.NO_FALL)


def test_a_slow_recording_is_told_the_rate_that_it_needs(defaults):
    with pytest.raises(Skipped, match="128 Hz is too slow .* reaches 70 Hz.* 140 Hz or more"):
        relative_power(np.zeros((1, 1, 256)), np.ones((1, 1)), 128, defaults.feedback)
