"""The studies of one run."""

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from rehabflow.core.errors import Problem, StudyError, refusal
from rehabflow.core.locations import WORKFLOW_ROOT
from rehabflow.core.notes import Note
from rehabflow.pipeline import messages
from rehabflow.pipeline.configuration import overridden_settings
from rehabflow.pipeline.load import load_study
from rehabflow.study.model import Study

OVERRIDDEN = "--configfile"


def results_folder(config: Mapping[str, Any]) -> str:
    folder = os.path.normpath(Path(str(config["results"])).expanduser())
    if re.search("[{}]", folder):
        raise refusal("--config", "results", "Snakemake reads braces in a path as wildcards", "Choose another folder.")
    return folder


def load_studies(config: Mapping[str, Any], overrides: Mapping[str, Any], typed: Mapping[str, Any]) -> dict[str, Study]:
    """The folder named by `study`, or else the built-in ones. Raises StudyError with the problems of all.

    `typed` are those of the `overrides` that come from --config, and not from a --configfile.
    """
    results = results_folder(config)
    folders = (
        [Path(str(config["study"]))] if config.get("study") else [WORKFLOW_ROOT / name for name in config["studies"]]
    )
    studies, problems = {}, []
    for folder in folders:
        try:
            study = load_study(folder, results, overrides)
        except StudyError as error:
            problems += error.problems
            continue
        if study.name in studies or re.search("[{}]", study.name):
            problems.append(Problem(str(folder), "", "the folder's name is taken, or has braces", "Rename it."))
        if study.folder.resolve().is_relative_to((Path(results) / study.name).resolve()):
            problems.append(
                Problem(
                    str(folder), "", "the results would be written over the study", "Choose another results folder."
                )
            )
        if lost := overridden_settings(study.folder, study.settings, overrides, typed):
            reason = messages.SETTINGS_OVERRIDDEN(settings=lost)
            study.notes.append(Note(None, None, OVERRIDDEN, reason, "warning"))
        studies[study.name] = study
    if problems:
        raise StudyError(problems)
    return studies
