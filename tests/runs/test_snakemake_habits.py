"""Snakemake's flags and ways of reusing rules either work, or are refused with a remedy."""

import shutil

import pytest
from helpers import ROOT, copy_project, edit, rehabflow, snakemake, write_files

PEOPLE, SCORES, SUMMARY = (f"tables/{name}.tsv" for name in ("participants", "clinical", "scales"))
TARGETS = [PEOPLE, SUMMARY]
INCLUDE = f'include: "{ROOT}/Snakefile"\n'
MODULE = f'module trial:\n    snakefile: "{ROOT}/Snakefile"\n'
MINE = """rule mine:
    input: "results/trial/tables/participants.tsv"
    output: "results/trial/mine.txt"
    shell: "cp {input} {output}"
"""


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    work = tmp_path_factory.mktemp("habits")
    write_files(work / "trial", participants_tsv="participant_id;A;B", clinical_tsv="participant_id|arat_pre;A|3;B|5")
    snakemake(work, "trial", targets=TARGETS)
    return work


@pytest.fixture
def work(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / "copy")


def results_in(work):
    return {path: path.read_bytes() for path in (work / "results/trial").glob("[!.]*/**/*") if path.is_file()}


def changes(work, kind, root=ROOT):
    lines = snakemake(work, "trial", "--list-changes", kind, targets=TARGETS, root=root).stdout.splitlines()
    return {line.removeprefix("results/trial/") for line in lines if line.startswith("results/")}


def test_touch_is_refused_where_it_would_hide_a_change(work):
    edit(work / "trial/clinical.tsv", "3", "4")
    before = results_in(work)
    said = snakemake(work, "trial", "--touch", targets=TARGETS, ok=False).stdout
    assert "have to run: scales, sheet. Leave --touch out" in said and results_in(work) == before


def test_a_users_snakefile_runs_through_the_command_and_can_be_touched(work):
    (work / "Snakefile").write_text(INCLUDE + MINE)
    mine = work / "results/trial/mine.txt"
    assert rehabflow("run", "trial", "mine", "-s", "Snakefile", cwd=work).returncode == 0
    assert mine.read_text() == (work / "results/trial" / PEOPLE).read_text()
    mine.write_text("edited")
    snakemake(work, "trial", "--touch", "--force", targets=["mine.txt"], root=work)
    assert mine.read_text() == "edited"


def test_a_snakefile_without_rehabflow_is_refused(work):
    (work / "mine.smk").write_text(MINE)
    done = rehabflow("run", "trial", "--snakefile=mine.smk", cwd=work)
    assert done.returncode and INCLUDE.strip() in done.stderr


def test_changes_are_listed_from_the_stamps(work):
    root = copy_project(work / "project")
    edit(work / "trial/clinical.tsv", "3", "4")
    edit(root / "src/rehabflow/tables.py", "\nimport", "\n# A comment.\nimport")
    with (root / "scripts/clinical/scales.py").open("a") as script:
        script.write("print()\n")
    assert changes(work, "params", root) == {SCORES}
    in_code = changes(work, "code", root)
    assert SUMMARY in in_code and not in_code & {PEOPLE, SCORES}


def test_an_input_outside_the_results_is_seen(work):
    root = copy_project(work / "project")
    edit(root / "workflow/rules/study.smk", "rule sheet:\n", 'rule sheet:\n    input:\n        "norms.txt",\n')
    write_files(work, norms_txt="1")
    snakemake(work, "trial", targets=[PEOPLE], root=root)
    write_files(work, norms_txt="2")
    assert PEOPLE in changes(work, "input", root)
    assert "File changed: norms.txt" in snakemake(work, "trial", targets=[PEOPLE], root=root).stdout


def test_deleting_all_output_says_what_it_does(work):
    (work / "results/trial" / PEOPLE).write_text("mine")
    said = snakemake(work, "trial", "--delete-all-output", "-n", targets=TARGETS).stdout
    assert "Would move aside" in said and f"Would delete results/trial/{SCORES}" in said
    said = snakemake(work, "trial", "--delete-all-output", targets=TARGETS).stdout
    assert f"Deleting results/trial/{SCORES}" in said and "protected" not in said
    left = {path.name: content for path, content in results_in(work).items() if path.suffix != ".log"}
    assert left == {".gitignore": b"*\n", "participants.tsv": b"mine"}


def test_a_whole_module_shares_the_results(work):
    (work / "Snakefile").write_text(MODULE + "use rule * from trial\n")
    assert snakemake(work, "trial", targets=TARGETS, root=work).jobs == []


@pytest.mark.parametrize(
    ("text", "remedy"),
    [
        (MODULE + "    config: config\nuse rule * from trial\n", "Write include:"),
        (MODULE + '    prefix: "site"\nuse rule * from trial\n', "Write include:"),
        (MODULE + "use rule * from trial as trial_*\n", "Write include:"),
        (MODULE + "use rule sheet from trial\n", "Write include:"),
        (INCLUDE + 'use rule sheet as mine with:\n    output: table="{study}/{sheet}.tsv"\n', "with its own script"),
    ],
    ids=["config", "prefix", "renamed", "picked", "derived"],
)
def test_rules_cannot_be_altered_from_outside(work, text, remedy):
    (work / "Snakefile").write_text(text)
    said = snakemake(work, "trial", "-n", targets=TARGETS, root=work, ok=False).stdout
    assert remedy in said and "Traceback" not in said
