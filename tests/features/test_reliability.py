import numpy as np
import pandas as pd
import pingouin
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rehabflow.core.feature_names import families, is_published, parse_feature
from rehabflow.features.reliability import agreement, reliability
from rehabflow.stats.halves import halves_table


@pytest.mark.parametrize("seed", range(3))
def test_the_icc_is_pingouins(seed):
    rng = np.random.default_rng(seed)
    pairs = rng.normal(size=(12, 1)) + rng.normal(size=(12, 2)) + [0, 0.5]
    long = pd.DataFrame(pairs).reset_index().melt("index")
    assert agreement(pairs)[0] == pytest.approx(
        pingouin.intraclass_corr(long, "index", "variable", "value").ICC.iloc[1]
    )


def test_planted_reliabilities():
    rng = np.random.default_rng(0)
    traits = rng.normal(size=(300, 1))
    halves = pd.concat(
        halves_table(20, lambda rows, own=own: {"x": own[rows].mean()}, rng)
        for own in traits + rng.normal(0, np.sqrt(5), (300, 20))
    )
    course = pd.DataFrame(traits + rng.normal(0, 1, (300, 4))).rename_axis("participant_id").reset_index()
    row = reliability(halves, course.melt("participant_id", var_name="step").assign(feature="x")).iloc[0]
    assert (row.split_half, row.between_sessions) == pytest.approx((0.8, 0.5), abs=0.06) and row.sdc == pytest.approx(
        2.77, abs=0.15
    )


@given(
    st.sampled_from(
        ["erd_db_alpha_C_AH", "erd_laterality_beta", "mep_status_AH", "mep_amplitude_all_UH", "rest_log_dar_AH_closed"]
    ),
    st.sampled_from([str.lower, str.upper]),
)
def test_newer_features_stay_out_of_the_published_families(name, spell):
    assert parse_feature(spell(name)).name == name and not is_published(name)
    assert not {"all", "mep", "erd_alpha", "other"} & {*families([name])}
