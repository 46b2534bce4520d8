from rehabflow.core.errors import Problem, StudyError
from rehabflow.study.sheet import Findings, Row, Sheet


def lines(problems):
    return str(StudyError(problems)).splitlines()[1:]


def test_like_faults_are_grouped_by_their_fields_whatever_the_place_says():
    problems = [Problem("a", f"Zeile {n}", f"'{n}' is odd", f"Was it {n}? Mend it.", n, "age") for n in range(2, 6)]
    assert lines(problems) == ["  - a, Zeile 2: '2' is odd. Was it 2? Mend it. Likewise in 3 more rows: 3, 4, 5."]
    assert len(lines([*problems[:3], problems[3]._replace(column="sex")])) == 4
    assert len(lines(Problem("a", f"row {n}", "odd", "Mend it.") for n in range(4))) == 4


def test_a_sheet_gives_the_row_column_and_worksheet(tmp_path, defaults):
    path = tmp_path / "clinical.tsv"
    path.write_text("participant_id\tARAT\nA\t1\n")
    sheet = Sheet(path, ["participant_id"], defaults.sheets.clinical, Findings())
    for row in [Row(2, {}, "pre"), Row(3, {}, "pre"), Row(2, {}, "post"), Row(3, {}, "post")]:
        sheet.problem(row, "arat", "it is odd", "Mend it.")
    assert lines(sheet.findings.problems) == [
        f"  - {path}, row 2 of pre, column ARAT: it is odd. Mend it."
        " Likewise in 3 more rows: 3 of pre, 2 of post, 3 of post."
    ]
