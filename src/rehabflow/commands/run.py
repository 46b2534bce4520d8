"""`rehabflow run`: the workflow, from any folder."""

from pathlib import Path

from rehabflow.pipeline.launch import run_workflow


def run(folder: Path | None, results: Path | None, flags: list[str]) -> int:
    return run_workflow(folder, results, flags).returncode
