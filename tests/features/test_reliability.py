import numpy as np
import pandas as pd
import pingouin
import pytest
from helpers import settings
from hypothesis import given
from hypothesis import strategies as st

from rehabflow.core.kinds import SEARCH
from rehabflow.features.reliability import agreement, reliability
from rehabflow.features.report import reliability_section
from rehabflow.stats.halves import halves_table
from rehabflow.writing.blocks import Material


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
    row = reliability(
        halves, course.melt("participant_id", var_name="step").assign(feature="x"), settings().catalogue
    ).iloc[0]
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
    catalogue = settings().catalogue
    assert catalogue[spell(name)].name == name and not catalogue.taken_by(SEARCH, [name])
    assert not {"all", "mep", "erd_alpha", "other"} & {*catalogue.families([name])}


def test_a_feature_without_an_estimate_is_not_counted_as_reliable():
    found = pd.DataFrame(
        {
            "feature": ["erd_db_alpha_C_AH", "erd_db_beta_C_AH", "erd_db_alpha_C_UH"],
            "n": [10, 10, 2],
            "split_half": [0.8, 0.2, np.nan],
        }
    ).assign(between_sessions=np.nan, sdc=np.nan)
    section = reliability_section(Material("trial", settings(), {"reliability": found}, {}))
    assert section.checks[0].startswith("1 of 2 measures agree")
    assert "for 1 more" in section.checks[1]
    assert section.findings[0].startswith("1 of 2 measured features")
