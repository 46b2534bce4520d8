"""The version and commit that results record."""

import json
import subprocess

from helpers import ROOT, write_files

from rehabflow import __version__
from rehabflow.core.version import commit_of_clone, commit_recorded_by_pip
from rehabflow.pipeline.recipes import differences, recipe_of


def committed(folder):
    git = ["git", "-C", folder, "-c", "user.name=A", "-c", "user.email=a@example.org", "-c", "commit.gpgsign=false"]
    for arguments in (["init", "-q"], ["add", "."], ["commit", "-qm", "First"]):
        subprocess.run([*git, *arguments], check=True)
    return subprocess.check_output([*git, "log", "--format=%H"], text=True).strip()


def test_a_clone_gives_its_commit_and_marks_changed_source(tmp_path):
    commit = committed(write_files(tmp_path, src__a_py="1", results__metrics_json="1"))
    write_files(tmp_path, results__metrics_json="22", src__notes_txt="mine")
    assert commit_of_clone(tmp_path) == commit
    write_files(tmp_path, src__a_py="22")
    assert commit_of_clone(tmp_path) == f"{commit}-dirty"


def test_a_users_repository_around_the_code_is_not_ours(tmp_path, monkeypatch):
    committed(write_files(tmp_path, rehabflow__src__a_py="1"))
    monkeypatch.setenv("GIT_DIR", str(tmp_path / ".git"))
    assert commit_of_clone(tmp_path / "rehabflow") is None


def test_pips_record_is_read(tmp_path):
    assert commit_recorded_by_pip(tmp_path) is None
    record = tmp_path / f"rehabflow-{__version__}.dist-info/direct_url.json"
    record.parent.mkdir()
    record.write_text(json.dumps({"url": "file:///a.whl", "archive_info": {}}))
    assert commit_recorded_by_pip(tmp_path) is None
    record.write_text(json.dumps({"url": "file:///a", "vcs_info": {"vcs": "git", "commit_id": "abc"}}))
    assert commit_recorded_by_pip(tmp_path) == "abc"


def test_a_new_version_reruns_a_job_that_records_it_and_a_new_commit_does_not(tmp_path):
    def recipe(version, commit):
        params = {"made_by": {"version": version, "commit": commit}}
        return recipe_of(params, params, ROOT / "scripts/report/index.py", tmp_path, tmp_path / "results")

    assert differences(recipe("1", "abc"), recipe("1", "def-dirty")) == {}
    assert differences(recipe("1", "abc"), recipe("2", "abc")) == {"libraries": "Library changed: rehabflow (1 → 2)"}
