"""The sessions sheet, and the table of measures."""

import pandas as pd
import pytest
from helpers import problems, settings, write_files

from rehabflow.features.matrices import measured_matrix
from rehabflow.features.measures import measures_table
from rehabflow.features.slopes import fit_slopes, therapy_course
from rehabflow.pipeline.load import load_study

PEOPLE = {
    "participants_tsv": "participant_id|stroke_date|paretic_hand;A|2024-01-01|left",
    "study_yaml": "visits: [pre, post]",
}
RECORDINGS = "participant_id|session|modality|path|days_since_stroke|bci_accuracy;A|T1|eeg|a.edf|31|70"
ERD = pd.DataFrame(
    {
        "participant_id": "A",
        "session": "pre",
        "band": "alpha",
        "site": ["C_AH", "C_UH"],
        "erd": -0.3,
        "erd_db": [-3, -1],
    }
)


def study_of(folder, **files):
    return load_study(write_files(folder, **PEOPLE | files))


def codes(study):
    return [note.reason.code for note in study.notes if note.kind == "warning"]


def test_a_column_reaches_every_matrix_and_a_score_none(tmp_path):
    rows = "A|Pre||0,5||;A|t1|2024-02-01|1|20|0,6;A|t2|2024-02-11|3|30|0,8;A|POST||4,5||"
    study = study_of(tmp_path, sessions_tsv=f"participant_id|session|date|Reach speed|fma_ue|bci_accuracy;{rows}")
    catalogue, tables = study.settings.catalogue, {"sessions": pd.DataFrame(study.sessions)}
    tables["measures"] = measures_table(tables, study.session_values, catalogue)[0]
    tables["slopes"] = fit_slopes(therapy_course(tables["sessions"], tables["measures"], catalogue))[0]
    found = {
        name: measured_matrix(name, tables, ["pre", "post"], catalogue).loc["A"].to_dict() for name in study.matrices
    }
    assert found == {
        "baseline": {"reach_speed": 0.5},
        "change": {"reach_speed": 4},
        "slope": pytest.approx({"reach_speed": 0.2, "bci_accuracy": 2}),
        "therapy": {"reach_speed": 2, "bci_accuracy": 70},
    }
    assert tables["measures"].query("measure == 'fma_ue'").value.tolist() == [20, 30]


@pytest.mark.parametrize(("given", "warned"), [(-5, True), (-3.01, False)])
def test_a_sheets_value_replaces_a_measured_one_and_what_follows_from_it(given, warned):
    row = {"participant_id": "A", "session": "pre", "measure": "erd_db_alpha_C_AH", "value": given}
    measures, notes = measures_table({"erd": ERD}, [row], settings().catalogue)
    values = measures.set_index("measure").value
    assert (values.erd_db_alpha_C_AH, values.erd_laterality_alpha) == pytest.approx((given, given + 1))
    assert [note.reason.code for note in notes] == ["features.sheet_replaces"] * warned


def test_laterality_is_missing_where_decibels_are_and_never_a_ratio():
    measures = measures_table({"erd": ERD.assign(erd_db=[float("nan"), -1])}, [], settings().catalogue)[0]
    assert measures.query("measure == 'erd_laterality_alpha'").value.isna().tolist() == [True]


def test_the_two_sheets_describe_one_session(tmp_path):
    files = {"recordings_tsv": RECORDINGS, "a_edf": b"x"}
    study = study_of(tmp_path, sessions_tsv="participant_id|session|date|bci_accuracy;A|t1|2024-02-01|80", **files)
    (session,) = study.sessions
    assert (session["session"], session["days_since_stroke"], session["bci_accuracy"]) == ("T1", 31, 80)
    assert codes(study) == ["study.other_accuracy"]
    text = problems(tmp_path, sessions_tsv="participant_id|session|days_since_stroke;A|t1|40")
    assert "40.0 contradicts 31.0 in row 2 of recordings.tsv" in text


@pytest.mark.parametrize(
    ("sheet", "text"),
    [
        ("session|x;A|pre|1;A|Pre|2", "already in row 2"),
        ("session|x;A|pre|1;A|post|fast", "'fast' is not a number"),
        ("session|arat;A|t1|58", "outside the range 0 to 57"),
        ("session|erd_alpha_C_AH;A|pre|-30", "outside the range -1 to"),
        ("session|intercept;A|pre|1", "cannot share its name"),
        ("session|x;B|pre|1", "'B' is not in"),
    ],
)
def test_faults_of_the_sheet(tmp_path, sheet, text):
    assert text in problems(tmp_path, sessions_tsv=f"participant_id|{sheet}", **PEOPLE)


def test_scores_in_the_wrong_place_draw_warnings(tmp_path):
    files = {"clinical_tsv": "participant_id|visit|arat;A|pre|10;A|post|20"}
    study = study_of(tmp_path, sessions_tsv="participant_id|session|arat|wmft;A|pre|10|3;A|post|25|4", **files)
    assert codes(study) == ["study.score_as_measure", "study.score_of_a_visit"]
    assert {row["measure"] for row in study.session_values} == {"wmft"}
    assert (
        codes(study_of(tmp_path, study_yaml="visits: [pre, post]\nscales: {wmft: {min: 0, max: 5}}"))
        == ["study.score_of_a_visit"] * 3
    )


def test_an_older_study_may_keep_something_else_under_that_name(tmp_path):
    assert "pipeline.not_a_sessions_sheet" in codes(study_of(tmp_path / "a", sessions_tsv="room|day;3|Monday"))
    chosen = "visits: [pre, post]\nsheets: {recordings: {path: sessions.tsv}}"
    study = study_of(tmp_path / "b", sessions_tsv=RECORDINGS, a_edf=b"x", study_yaml=chosen)
    assert len(study.runs) == 1 and not study.session_values and not codes(study)


def test_measures_describes_a_column_and_cannot_redefine_one(tmp_path):
    files = {"sessions_tsv": "participant_id|session|Reach (m)|erd_db_alpha_C_AH;A|pre|1|-2"}
    study = study_of(tmp_path, study_yaml="measures: {Reach (m): {unit: m}, raech: {unit: m}}", **files)
    assert study.settings.catalogue["reach_m"].unit_in("slope") == "m a day" and codes(study) == [
        "pipeline.no_such_measure"
    ]
    assert "declared as dB already" in problems(tmp_path, study_yaml="measures: {erd_db_alpha_C_AH: {unit: '%'}}")


def test_earlier_measuring_rules_lie_under_the_studys_own_settings(tmp_path):
    old = settings(measuring_rules=1, eeg={"dropout_s": 0.5})
    assert (old.tms.corrections, old.eeg.shared_reference, old.eeg.dropout_s) == (False, False, 0.5)
    assert settings().tms.corrections and not settings(tms={"corrections": False}).tms.corrections
    assert "upgrade it" in problems(tmp_path, **PEOPLE | {"study_yaml": "measuring_rules: 99"})


def test_a_value_that_never_changes_has_a_slope_of_exactly_0():
    course = pd.DataFrame({"participant_id": "A", "feature": "lesion_ml", "days_since_stroke": [65, 70, 90, 95]})
    assert [fit_slopes(course.assign(value=value))[0].slope[0] for value in (13.7, 48.1, 1e6 / 3)] == [0, 0, 0]


def test_a_doubtful_day_is_named_with_its_participant(tmp_path):
    rows = "A|pre|60;A|t1|20;A|t2|;A|t3|6664;A|post|100;B|pre|60;B|t2|61;B|t3|101;B|post|100"
    files = {
        "sessions_tsv": f"participant_id|session|days_since_stroke;{rows}",
        "participants_tsv": "participant_id;A;B",
    }
    assert [(note.participant_id, note.session, note.reason.code) for note in study_of(tmp_path, **files).notes] == [
        ("A", "t2", "study.unplaced_session"),
        ("A", "t1", "study.therapy_too_early"),
        ("A", "t3", "study.therapy_too_late"),
    ]
