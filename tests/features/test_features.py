import numpy as np
import pandas as pd
import pytest
from helpers import ROOT, settings, tsv
from scipy import stats

from rehabflow.features.matrices import feature_matrix, measured_matrix
from rehabflow.features.measures import measures_table
from rehabflow.features.slopes import fit_slopes, session_tests, therapy_course, with_decoded_accuracy
from rehabflow.stats.outcomes import gains

VISITS = ["pre", "post1", "post2"]
CATALOGUE = settings().catalogue


def test_the_published_52_are_the_family_all_in_their_order():
    names = list(tsv(ROOT / "resources/thesis/features/change.tsv").columns[1:])
    found = CATALOGUE.families([*names, "mep_area_AH", "mep_present_AH", "lesion_ml"])
    assert found["all"] == names == CATALOGUE.in_order({*names})
    assert [len(found[name]) for name in ("erd_alpha", "coh_beta", "coh", "mep", "strength", "other")] == [
        11,
        12,
        24,
        6,
        2,
        1,
    ]
    assert [CATALOGUE[name.upper()].name for name in names] == names


def test_a_missed_visit_gives_a_missing_change_and_ready_made_values_stand():
    force = pd.DataFrame(
        {
            "participant_id": ["A", "A", "A", "B"],
            "visit": [*VISITS, "pre"],
            "measure": "grip",
            "force_kgf": [1, 9, 4, 2],
        }
    )
    measured = measured_matrix(
        "change", {"measures": measures_table({"strength": force}, [], CATALOGUE)[0]}, VISITS, CATALOGUE
    )
    np.testing.assert_array_equal(feature_matrix("change", measured, [], ["A", "B"], CATALOGUE)[0].grip, [3, np.nan])
    table, notes = feature_matrix("change", measured, [{"participant_id": "A", "grip": 5}], ["A", "B"], CATALOGUE)
    assert table.grip[0] == 5 and "replaces" in notes[0].reason


def test_slopes_gain_is_that_of_the_bci_period():
    clinical = pd.DataFrame(
        [(name, visit, score) for name in "ABC" for visit, score in zip(VISITS, [10, 11, 15], strict=True)],
        columns=["participant_id", "visit", "arat"],
    )
    people = pd.DataFrame({"participant_id": list("ABC"), "sequence": ["AB", "BA", None]})
    periods = settings().crossover_periods
    assert gains(clinical, people, "arat", VISITS, "slope", periods).to_numpy().tolist() == [[10, 1], [11, 4], [10, 5]]
    assert list(gains(clinical, people, "arat", VISITS).gain) == [5, 5, 5]


def test_slopes_and_their_tests_match_scipy():
    rng = np.random.default_rng(0)
    sessions = pd.DataFrame(
        [(name, f"s{day}", "therapy", 3 * day, None) for name in "ABCD" for day in range(9)],
        columns=["participant_id", "session", "kind", "days_since_stroke", "bci_accuracy"],
    )
    erd = sessions.assign(
        band="alpha", site="Cz", erd=-0.01 * sessions.days_since_stroke + rng.normal(0, 0.05, 36)
    ).drop(index=30)
    course = therapy_course(sessions, measures_table({"erd": erd.assign(erd_db=np.nan)}, [], CATALOGUE)[0], CATALOGUE)
    first = fit_slopes(course)[0].iloc[0]
    assert first.slope == pytest.approx(100 * stats.linregress(erd.days_since_stroke[:9], erd.erd[:9]).slope)
    assert first.p == pytest.approx(stats.spearmanr(erd.days_since_stroke[:9], erd.erd[:9]).pvalue)
    assert session_tests(course, CATALOGUE).p[0] == pytest.approx(
        stats.friedmanchisquare(*erd.erd[:27].to_numpy().reshape(3, 9).T).pvalue
    )


def test_three_sessions_in_a_row_are_not_significant():
    course = pd.DataFrame(
        {"participant_id": "A", "feature": "bci_accuracy", "days_since_stroke": [1, 2, 3], "value": [50, 60, 70]}
    )
    assert fit_slopes(course)[0].p[0] == pytest.approx(1 / 3)


def test_a_persons_accuracy_has_one_source():
    sessions = pd.DataFrame(
        {"participant_id": np.repeat(["A", "B"], 6), "session": list("abcdef") * 2, "kind": "therapy"}
    )
    decoding = sessions.assign(contrast="task_vs_rest", decoder="csp_lda", scheme="runs", accuracy=0.6)
    table, notes = with_decoded_accuracy(
        sessions.assign(bci_accuracy=[80] * 3 + [np.nan] * 8 + [80]), decoding, "csp_lda"
    )
    assert list(table.bci_accuracy.dropna()) == [80] * 3 + [60] * 6 and len(notes) == 2
