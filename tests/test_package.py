"""The wheel, and the shape of the library."""

import ast
import os
import subprocess
import sys

from helpers import ROOT, copy_project, write_files

from rehabflow.cli import _options

LAYERS = [
    ["study"],
    ["io"],
    ["eeg", "mep", "features", "stats", "prognosis", "decoding", "feedback", "tdcs", "gait", "lfp"],
    ["figures", "report", "simulate", "pipeline"],
    ["commands", "cli", "__main__"],
]


def test_the_wheel_runs_in_an_empty_folder_without_activation(tmp_path):
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--no-index", "--no-build-isolation"]
    subprocess.run([*pip, "--target", tmp_path / "site", copy_project(tmp_path / "source")], check=True)
    write_files(
        tmp_path / "[a] study: 1", participants_tsv="participant_id;A", features__change_tsv="participant_id|grip;A|2"
    )
    (tmp_path / "empty").mkdir()
    command = [
        tmp_path / "site/bin/rehabflow",
        "run",
        "../[a] study: 1",
        "--results",
        "out",
        "--cores",
        "2",
        "--config",
        "seed=3",
    ]
    done = subprocess.run(
        command,
        cwd=tmp_path / "empty",
        env={"PATH": os.defpath, "PYTHONPATH": tmp_path / "site"},
        text=True,
        capture_output=True,
    )
    assert done.returncode == 0, done.stderr
    assert str(tmp_path / "site/rehabflow/_workflow/Snakefile") in done.stderr
    assert '"seed": 3' in (tmp_path / "empty/out/[a] study: 1/provenance.json").read_text()


def test_only_a_leading_word_is_the_study():
    assert _options(["run", "--cores", "8"])["folder"] is None
    assert _options(["run", "trial", "models", "--results", "out", "-n"])["flags"] == ["models", "-n"]


def test_imports_run_one_way():
    level = {name: index for index, names in enumerate(LAYERS) for name in names} | {"context": 0}
    for path in (ROOT / "src/rehabflow").rglob("*.py"):
        own = path.relative_to(ROOT / "src/rehabflow").parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_text())):
            names = (
                [node.module]
                if isinstance(node, ast.ImportFrom)
                else [alias.name for alias in node.names]
                if isinstance(node, ast.Import)
                else []
            )
            for top, *parts in (name.split(".") for name in names):
                assert top != "snakemake", path
                if top == "rehabflow" and parts:
                    assert level.get(parts[0], -1) <= level.get(own, -1), (path, parts)
                    assert parts[0] != "simulate" or own == "simulate", path


def test_the_snakefile_imports_nothing_heavy():
    code = (
        "import sys, rehabflow.pipeline.studies, rehabflow.pipeline.plan, rehabflow.pipeline.provenance,"
        " rehabflow.context; print(*sys.modules)"
    )
    loaded = subprocess.run([sys.executable, "-c", code], text=True, capture_output=True, check=True).stdout.split()
    assert "pydantic" in loaded and not {"numpy", "pandas", "mne", "openpyxl"} & {*loaded}
