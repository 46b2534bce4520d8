"""Where the recordings of a study on public data come from."""

import re
from pathlib import Path

from rehabflow.core.errors import Problem
from rehabflow.core.language import listing
from rehabflow.study.model import Run, Study

PHYSIONET_NAME = re.compile(r"S(\d{3})R(\d{2})\.edf")


def local_copies(runs: list[Run], folder: str | None) -> dict[str, Path]:
    """By file name, wherever in the folder each lies."""
    names = {run.path.name for run in runs}
    found = sorted(Path(folder).expanduser().absolute().rglob("*.edf"), reverse=True) if folder else []
    return {path.name: path for path in found if path.name in names}


def download_problems(study: Study) -> list[Problem]:
    settings, file = study.settings.download, str(study.folder / "study.yaml")
    if not settings.dataset:
        return []
    if odd := [run.name for run in study.runs if not PHYSIONET_NAME.fullmatch(run.path.name)]:
        return [
            Problem(
                file,
                "download.dataset",
                f"the dataset has no file {listing(odd, 5)}",
                "Its names are like S001R04.edf.",
            )
        ]
    copies = local_copies(study.runs, settings.local_copy)
    if (absent := [run.path.name for run in study.runs if run.path.name not in copies]) and not settings.allow:
        remedy = (
            "Set download.allow to true to fetch them from PhysioNet, or download.local_copy to a folder that has them."
        )
        return [Problem(file, "download", f"there is no local copy of {listing(absent, 3)}", remedy)]
    return []
