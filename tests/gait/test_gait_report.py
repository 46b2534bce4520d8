import numpy as np
import pandas as pd
import pytest

from rehabflow.gait.cohort import above_chance
from rehabflow.gait.columns import PARTS
from rehabflow.gait.report import gait_section
from rehabflow.writing.blocks import Material


def findings(settings, accuracies, schedule=55, delay_s=1.5):
    scores = {"balanced_accuracy": accuracies, "schedule_accuracy": schedule, "on_delay_s": delay_s}
    runs = pd.DataFrame({"participant_id": list("ABC")[: len(accuracies)], "bands": "fixed", **scores})
    tables = {
        "gait_group": above_chance(runs),
        "gait_accuracy": runs.reindex(columns=PARTS["accuracy"]),
        "gait_bands": pd.DataFrame(columns=PARTS["bands"]),
    }
    return " ".join(gait_section(Material("study", settings, tables, {})).findings)


def test_only_a_detector_above_chance_tells_walking_from_rest(defaults):
    above, below = findings(defaults, [69, 70, 71]), findings(defaults, [29, 30, 31])
    # t = 20 sqrt(3) on 2 degrees of freedom, so p = 1 - t / sqrt(t² + 2).
    assert "from rest with a balanced accuracy of 70% (p = 0.00083 against chance, across 3 participants)" in above
    assert "no better than guessing, with a balanced accuracy of 30%." in below and "told" not in below


def test_two_people_give_an_accuracy_and_no_test(defaults):
    text = findings(defaults, [69, 71])
    assert "from rest with a balanced accuracy of 70%." in text and "(2; it takes 3)" in text
    assert "too few" not in findings(defaults, [69, 70, 71])
    assert findings(defaults, [70, 70, 70]).endswith("since all 3 have the same accuracy.")


@pytest.mark.parametrize(("schedule", "is_cautioned"), [(60, False), (80, True)])
def test_a_clock_that_beats_the_detector_draws_a_caution(defaults, schedule, is_cautioned):
    text = findings(defaults, [69, 70, 71], schedule)
    assert f"schedule scores {schedule}%" in text and ("expect less" in text) == is_cautioned


def test_the_detector_switches_on_after_or_before_imagery(defaults):
    assert "on 1.5 s after imagery" in findings(defaults, [70], delay_s=1.5)
    assert "on 2.0 s before imagery" in findings(defaults, [70], delay_s=-2)
    assert "switches on" not in findings(defaults, [70], delay_s=np.nan)
