import pickle
from dataclasses import replace

import numpy as np
import pandas as pd
from helpers import settings
from hypothesis import given
from hypothesis import strategies as st

from rehabflow.association.composites import preferred
from rehabflow.core.kinds import SEARCH, FeatureFamily, Kind
from rehabflow.features.matrices import measured_matrix
from rehabflow.features.measures import measure_list, measures_table
from rehabflow.prognosis.inputs import prognostic_features

CATALOGUE = settings().catalogue
PARTS = st.fixed_dictionaries(
    {
        "band": st.sampled_from(["alpha", "low_beta", "mu2"]),
        "site": st.sampled_from(["C_AH", "FC5_UH", "Fp1_AH", "Cz", "FCz"]),
        "pair": st.sampled_from(["F_C_AH", "FC5_P_UH"]),
        "role": st.sampled_from(["AH", "UH"]),
        "region": st.sampled_from(["AH", "all"]),
        "condition": st.sampled_from([None, "Eyes open", "ojos_cerrados"]),
    }
)


@given(st.sampled_from(CATALOGUE.kinds), PARTS, st.sampled_from([str, str.lower, str.upper]))
def test_every_declared_name_is_known_again_in_any_letter_case(kind, parts, spell):
    name = kind.named(**parts)
    measure = pickle.loads(pickle.dumps(CATALOGUE))[spell(name)]
    assert (measure.name, measure.kind) == (name, kind)


@given(st.text(min_size=1))
def test_a_users_label_stays_text(label):
    catalogue = settings(measures={"reach": {"label": label}}).catalogue
    assert catalogue.label("reach") == catalogue.in_words("reach") == label


def test_labels_and_words():
    names = ["erd_db_beta_Cz", "coh_alpha_F_C_UH", "rest_log_dar_AH_eyes_open", "coh_mean_ah", "lesion_ml"]
    assert [CATALOGUE.label(name) for name in names] == [
        "beta ERD/ERS in dB Cz",
        "alpha coherence F–C (UH)",
        "resting log delta/alpha (AH), eyes open",
        "mean coherence (AH)",
        "lesion ml",
    ]
    assert CATALOGUE.in_words("erd_alpha_C_AH") == "alpha power during the task, over the affected motor cortex"
    assert CATALOGUE.in_words("coh_beta_F_P_UH") == "beta coupling of the unaffected frontal and parietal cortex"


def test_a_channel_outside_the_10_10_system_is_a_site_of_the_same_kind():
    catalogue = settings(eeg={"channels": ["C3", "C4", "E129"]}).catalogue
    assert catalogue["erd_db_alpha_e129"].name == "erd_db_alpha_E129"
    assert catalogue["erd_db_alpha_E129"].kind.unit == "dB" and CATALOGUE["erd_db_alpha_E129"].kind.is_users


def test_a_new_kind_enters_the_matrices_and_moves_no_old_model():
    kind = Kind("peak_hz_{role}", "peak frequency", "Hz", (FeatureFamily("peak", "peak"),), "peaks", "hertz")
    catalogue = replace(CATALOGUE, kinds=(*CATALOGUE.kinds, kind))
    peaks = pd.DataFrame({"participant_id": "A", "session": ["pre", "post"], "role": "AH", "hertz": [8, 9.5]})
    measures = measures_table({"peaks": peaks}, [], catalogue)[0]
    change = measured_matrix("change", {"measures": measures}, ["pre", "post"], catalogue).assign(mine=np.pi)
    assert change.peak_hz_AH.tolist() == [1.5]
    assert measure_list(measures, catalogue).iloc[0].tolist() == [
        "peak_hz_AH",
        "peak frequency (AH)",
        "Hz",
        "peak",
        "peaks",
    ]
    assert catalogue.taken_by(SEARCH, change) == [*preferred(change, catalogue)] == ["mine"]
    assert prognostic_features(change, catalogue) == ["mine"]
