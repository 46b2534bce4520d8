"""`rehabflow dvc`: print the dvc.yaml of a study folder, or of the built-in studies."""

import os
from pathlib import Path

from rehabflow.core.locations import WORKFLOW_ROOT
from rehabflow.pipeline.configuration import built_in_studies
from rehabflow.pipeline.dvc import dvc_file
from rehabflow.pipeline.load import load_study


def dvc(folder: Path | None, plugins: list[str] | None = None) -> None:
    folders = (
        {os.path.relpath(folder): folder} if folder else {name: WORKFLOW_ROOT / name for name in built_in_studies()}
    )
    overrides = {"plugins": plugins} if plugins else None
    studies = {name: load_study(path, overrides=overrides) for name, path in folders.items()}
    print(dvc_file(studies, built_in=folder is None), end="")
