import numpy as np
import pandas as pd
import pytest

from rehabflow.pipeline.configuration import load_settings
from rehabflow.prognosis.answer import what_time_explains
from rehabflow.prognosis.scores import score_strata


def strata_of(gains, predicted, days):
    people = pd.DataFrame({"participant_id": range(len(gains)), "gain": gains, "baseline_score": 20, "scheme": "cv"})
    rows = pd.concat(
        [
            people.assign(model="mean", predicted=np.mean(gains)),
            people.assign(model="extra_trees", predicted=predicted),
        ],
        ignore_index=True,
    )
    return score_strata(rows, load_settings().scales["fma_ue"], pd.Series(days), pd.Series(dtype=str))


def test_a_model_that_only_tells_early_from_late_patients_is_said_to():
    early, late = [20, 22, 24, 26, 28], [0, 1, 2, 3, 4]
    strata = strata_of([*early, *late], [*early, 4, 3, 0, 1, 0], [10] * 5 + [400] * 5)
    phases = strata.query("by == 'phase' and model == 'extra_trees'")
    assert list(phases.mae_own_mean) == pytest.approx([3, 1.5])  # 5/4 of the mean distance from the mean
    assert what_time_explains(strata)[-1].endswith("no better than that in those seen over 180 days after it.")


def test_nothing_is_said_of_time_when_all_are_in_one_phase():
    assert what_time_explains(strata_of(range(10), range(10), [400] * 10)) == []
