import csv
import io
import zipfile
from datetime import date

import openpyxl
import pytest
from helpers import problems, write_files
from hypothesis import given
from hypothesis import strategies as st

from rehabflow.core.errors import StudyError
from rehabflow.pipeline.load import load_study
from rehabflow.study.cells import BadCell, parse_date, parse_number

PEOPLE = "participant_id|paretic_hand|stroke_date;007|left|2024-01-31;Muñoz|right|"
ROWS = [["participant_id", "visit", "fma_ue", "grip"], ["007", "pre", "12", "3.5"], ["Muñoz", "post2", "", "10.25"]]
CLINICAL = [
    {"participant_id": "007", "visit": "pre", "fma_ue": 12, "grip": 3.5},
    {"participant_id": "Muñoz", "visit": "post2", "fma_ue": None, "grip": 10.25},
]
FILES = "participant_id|session|modality|path"


def study(folder, **files):
    return load_study(write_files(folder, **{"participants_tsv": PEOPLE} | files))


def workbook(**sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        sheet["A3"].number_format = "000"
    book.save(content)
    return content.getvalue()


@given(
    st.sampled_from("\t,;"),
    st.sampled_from(".,"),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from(["", "NA", "NULL", "n/a"]),
    st.sampled_from([str, str.upper, str.title]),
    st.sampled_from(["{}", " {} ", "{}\xa0"]),
    st.sampled_from([[], [["Scores, 2024; ward 3"], []]]),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    st.sampled_from(["clinical_tsv", "Clinical_CSV"]),
)
def test_every_way_of_saving_gives_the_same_rows(
    tmp_path_factory, mark, decimal, encoding, end, missing, case, pad, title, quoting, name
):
    rows = [[pad.format(case(cell.replace(".", decimal) or missing)) for cell in row] for row in ROWS]
    text = io.StringIO()
    csv.writer(text, delimiter=mark, lineterminator=end, quoting=quoting).writerows(
        [*title, *rows[:2], [""] * 4, rows[2], []]
    )
    assert study(tmp_path_factory.mktemp("s"), **{name: text.getvalue().encode(encoding)}).clinical == CLINICAL


@given(st.text('participant_id\t,;"\n\r .-07é\x00', max_size=60), st.binary(max_size=20))
def test_no_content_crashes_the_reader(tmp_path_factory, text, noise):
    try:
        loaded = study(tmp_path_factory.mktemp("s"), clinical_csv=f"participant_id,visit,arat\n{text}".encode() + noise)
    except StudyError as error:
        assert "clinical.csv" in str(error)
    else:
        assert loaded.scales == []


def test_workbook(tmp_path):
    rows = [
        ["Ward 3"],
        ["Participant ID", "Visit", "FMA-UE", "Grip"],
        [7, "Pre", 12, 3.5],
        ["Muñoz", "Ｐost 2", None, "10,25"],
    ]
    assert study(tmp_path, clinical_xlsx=workbook(notes=[["hello"]], scores=rows)).clinical == CLINICAL
    assert "worksheets old, new could each" in problems(tmp_path, clinical_xlsx=workbook(old=rows, new=rows))
    assert study(tmp_path, study_yaml="sheets: {clinical: {worksheet: new}}").clinical == CLINICAL
    assert "'=1+1' is not a number" in problems(
        tmp_path, clinical_xlsx=workbook(new=[*rows[:3], ["Muñoz", "post2", "=1+1"]])
    )


def test_visits_as_columns_and_own_headers(tmp_path):
    files = {
        "Scores_csv": "Paciente,FMA-UE pre,post2 FMA-UE,grip_1_pre\n007,12,20,3",
        "study_yaml": (
            "visits: [pre, post2]\nsheets: {clinical: {path: scores.csv, columns: {paciente: participant_id}}}"
        ),
    }
    assert [tuple(row.values())[1:] for row in study(tmp_path, **files).clinical] == [
        ("pre", 12, 3),
        ("post2", 20, None),
    ]


def test_sides(tmp_path):
    people = study(
        tmp_path, participants_tsv="participant_id|paretic_hand|affected_hemisphere;A|L|;B|Derecha|;C||izquierda;D|I|R"
    ).participants
    assert [row["affected_hemisphere"] for row in people] == ["right", "left", "left", "right"]


def test_dates_windows_paths_and_fractions(tmp_path):
    rows = rf"{FILES}|date|bci_accuracy;007|s1|EEG|raw\A.EDF|02/03/2024|0.5;"
    rows += r"007|s2|eeg|C:\Users\ana\trial\raw\b.edf|25/03/2024|0.75"
    loaded = study(tmp_path, recordings_tsv=rows, raw__a_edf=b"", raw__b_edf=b"")
    assert [(row["days_since_stroke"], row["bci_accuracy"], row["kind"]) for row in loaded.sessions] == [
        (31, 50, "therapy"),
        (54, 75, "therapy"),
    ]
    assert [run.path for run in loaded.runs] == [tmp_path / "raw/a.edf", tmp_path / "raw/b.edf"]


def test_ready_made_features_in_any_case_and_ending(tmp_path):
    loaded = study(
        tmp_path, features__change_csv="Participant_ID;ERD_ALPHA_c_ah;Lesion ml;Remarks\n007;-0,25;1,250;checked"
    )
    assert loaded.ready_made == {"change": [{"participant_id": "007", "erd_alpha_C_AH": -0.25, "lesion_ml": 1.25}]}


def test_an_assumed_encoding_is_a_warning(tmp_path):
    loaded = study(tmp_path, study_yaml="description: Тоно".encode("cp1251"))
    assert [(note.item, note.kind) for note in loaded.notes] == [("study.yaml", "warning")]


def test_what_is_not_used_is_noted(tmp_path):
    loaded = study(tmp_path, clinical_tsv="participant_id|visit|arat|barthel;007|pre|1|5;007|post2|2|5;007|week9|3|5")
    assert [(note.session, note.kind, "barthel" in note.reason) for note in loaded.notes] == [
        ("week9", "sheet", False),
        (None, "sheet", True),
        (None, "warning", True),
    ]


@pytest.mark.parametrize(
    ("files", "message"),
    [
        (
            {"participants_tsv": "participant_id;P1;p1"},
            "row 3, column participant_id: 'p1' (in this or another letter case) is already in row 2",
        ),
        ({"participants_tsv": "participant_id;../up"}, "cannot name a folder"),
        ({"participants_tsv": "participant_id|paretic_hand|affected_hemisphere;A|left|L"}, "contradict"),
        ({"participants_tsv": "id|hand;A|left"}, "no column participant_id among id, hand"),
        ({"participants_tsv": "participant_id|age;A|50;Total|50"}, "looks like a summary"),
        ({"participants_tsv": "participant_id\nMuñoz\n".encode() + b"Jos\xe9"}, "line 3: UTF-8 is mixed"),
        ({"participants_tsv": ""}, "the sheet is empty"),
        ({"participants_csv": "participant_id\nA"}, "participants.csv, participants.tsv could each be"),
        (
            {"participants_tsv": "participant_id|age;A|50;B|old", "study_yaml": "prognosis: {covariates: age}"},
            "'old' is not a number",
        ),
        ({"study_yaml": "prognosis: {covariates: agee}"}, "no values for 'agee'"),
        ({"clinical_tsv": "participant_id|visit|arat;7|pre|1"}, "drop the zeros of '007'"),
        ({"clinical_tsv": "participant_id|visit|arat;007|pre|1;007|PRE|2"}, "007 at pre is already in row 2"),
        ({"clinical_tsv": "participant_id|visit|arat|ARAT;007|pre|1|2"}, "2 columns are read as arat"),
        ({"clinical_tsv": "participant_id|visit|arat;007|pre|1;007|post|2"}, "List this study's visits"),
        ({"clinical_tsv": "participant_id|visit|grip;007|pre|1,250"}, "could be 1.250 or 1250"),
        ({"clinical_tsv": "participant_id|visit|grip;007|pre|-999"}, "outside the range"),
        ({"clinical_csv": "participant_id,visit,grip\n007,pre,3,5"}, "4 cells under 3 headers"),
        ({"clinical_csv": 'participant_id,visit,arat,note\n007,pre,3,"oops\n007,post2,4,\n'}, "quote is never closed"),
        ({"clinical_xlsx": b"PK\x03\x04broken"}, "cannot be opened"),
        ({"clinical_txt": b"old"}, "this ending is not read"),
        ({"clinical_tsv": "participant_id|visit|arat" + ";A" * 200_001}, "limit of 200000 rows"),
        ({"recordings_tsv": f"{FILES};007|pre|eeg|b.edf"}, "there is no file 'b.edf'"),
        ({"recordings_tsv": f"{FILES};007|pre|eeg|a.edf;Muñoz|pre|eeg|./a.edf"}, "the file a.edf is already in row 2"),
        ({"recordings_tsv": f"{FILES};007|pre|tms|a.edf"}, "column hemisphere: the cell is empty"),
        ({"recordings_tsv": f"{FILES};A|pre|eeg|a.edf", "participants_tsv": "participant_id;A"}, "no side"),
        ({"recordings_tsv": f"{FILES}|date;007|s1|eeg|a.edf|03/04/2024"}, "day or the month first"),
        ({"recordings_tsv": f"{FILES}|days_since_stroke;007|s1|eeg|a.edf|2023-04-03"}, "before the stroke"),
        ({"recordings_tsv": f"{FILES}|date;Muñoz|s1|eeg|a.edf|2024-04-03"}, "no stroke_date"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(tmp_path, files, message):
    assert message in problems(tmp_path, **{"participants_tsv": PEOPLE, "a_edf": b""} | files)


def test_a_workbook_that_unpacks_too_far_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "participants.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(101_000_000))
    assert "limit of 100 MB" in problems(tmp_path)


@given(st.floats(-1e9, 1e9), st.sampled_from(".,"))
def test_numbers_round_trip(value, mark):
    assert parse_number(repr(value).replace(".", mark), mark) == value


@pytest.mark.parametrize(("text", "value"), [("1.234,5", 1234.5), ("1,234.5", 1234.5), ("1 234", 1234), ("−2", -2)])
def test_grouped_numbers(text, value):
    assert parse_number(text, None) == value


@pytest.mark.parametrize("text", ["inf", "1_0", "1e999", "12 kg", "<0.01", "1,2,3"])
def test_not_numbers(text):
    with pytest.raises(BadCell):
        parse_number(text, ".")


@given(st.dates(date(1970, 1, 1), date(2060, 1, 1)))
def test_dates_round_trip(day):
    forms = [
        ("%Y-%m-%d 10:30", None),
        ("%d/%m/%Y", "day_first"),
        ("%m/%d/%y", "month_first"),
        ("%d-%b-%y", None),
        ("%B %d, %Y", None),
    ]
    assert {parse_date(day.strftime(form), order) for form, order in forms} == {day}


def test_an_outcome_without_a_gain_is_noted_and_empty_draft_rows_are_no_fault(tmp_path):
    rows = "participant_id|visit|arat;A|pre|3;A|post1|;A|post2|"
    write_files(tmp_path, participants_tsv="participant_id;A", clinical_tsv=rows, study_yaml="visits: [pre, post]")
    (note,) = load_study(tmp_path).notes
    assert note.item == "gain in arat" and "both pre and post" in note.reason


def test_a_crossover_with_a_fourth_visit_must_name_its_periods(tmp_path):
    files = {"participants_tsv": "participant_id|sequence;A|AB", "clinical_tsv": "participant_id|visit|arat;A|a|3"}
    visits = "visits: [a, b, c, d]\n"
    assert "which of them bound its periods" in problems(tmp_path, study_yaml=visits, **files)
    assert "two pairs of `visits`" in problems(tmp_path, study_yaml=f"{visits}periods: [[a, c], [b, d]]")
    write_files(tmp_path, study_yaml=f"{visits}periods: [[a, b], [c, d]]")
    assert load_study(tmp_path).settings.crossover_periods == [("a", "b"), ("c", "d")]
