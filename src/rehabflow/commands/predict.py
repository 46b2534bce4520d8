"""`rehabflow predict`: the prognosis of a folder's participants, from a study that has been run."""

import subprocess
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from rehabflow.core.errors import listing, refusal
from rehabflow.core.files import write_json
from rehabflow.pipeline import plan
from rehabflow.pipeline.configuration import mains_in, merge, written_settings
from rehabflow.pipeline.launch import run_workflow
from rehabflow.pipeline.load import load_study
from rehabflow.prognosis.columns import PREDICT_COLUMNS
from rehabflow.prognosis.predict import predict_outcome
from rehabflow.prognosis.stored import read_models
from rehabflow.prognosis.topic import MODELS_FILE, fitted_on
from rehabflow.stats.outcomes import visit_scores
from rehabflow.study.model import Study
from rehabflow.tables import format_table, read_by_participant, read_tables, stack, write_table

NOTICE = "rehabflow is a research tool, not a medical device. Do not base a patient's care on these numbers."


def predict(results: Path, folder: Path, model: str, output: Path | None) -> None:
    if output and (taken := [path for path in (output, output.with_suffix(".json")) if path.exists()]):
        raise refusal(taken[0], "", "the file exists", "Choose another --output, or remove it.")
    content = read_models(_models_file(results))
    if not content["outcomes"]:
        raise refusal(results, "", "the study has no fitted model", "Its tables/exclusions.tsv says why.")
    overrides = _inherited_settings(content, folder)
    study = load_study(folder, overrides=overrides)
    people = pd.DataFrame(study.participants).set_index("participant_id")
    _check_covariates(content, people, folder)
    needs_features = any(stored["features"] for stored in content["outcomes"].values())
    baseline = (
        _baseline_features(study, overrides) if needs_features and "baseline" in study.matrices else pd.DataFrame()
    )

    clinical, visit = pd.DataFrame(study.clinical), study.settings.visits[0]
    table = stack(
        predict_outcome(stored, model, visit_scores(clinical, name, [visit])[visit], people, baseline).assign(
            outcome=name
        )
        for name, stored in content["outcomes"].items()
    )[["participant_id", "outcome", "model", *PREDICT_COLUMNS]]
    if table.predicted_gain.isna().all():
        remedy = f"Give each participant's scores at {visit}, and the features or recordings that the study had."
        raise refusal(folder, "", f"nobody can be predicted ({table.warnings.iloc[0]})", remedy)
    cautions = _cautions(content["study"], study)
    table["warnings"] = ["; ".join([*cautions, *([] if pd.isna(own) else [own])]) or None for own in table.warnings]
    print(NOTICE, file=sys.stderr)
    if table.warnings.notna().any():
        print(
            f"Warning: {table.warnings.count()} of {len(table)} predictions have warnings; see their last column.",
            file=sys.stderr,
        )
    if output:
        write_table(table.round(3), output, PREDICT_COLUMNS)
    else:
        print(format_table(table.round(3), PREDICT_COLUMNS)[0], end="")


def _models_file(results: Path) -> Path:
    found = [results / MODELS_FILE] if (results / MODELS_FILE).is_file() else sorted(results.glob(f"*/{MODELS_FILE}"))
    if len(found) != 1:
        fault = (
            f"it holds several studies: {listing(path.parents[1].name for path in found)}"
            if found
            else f"there is no {MODELS_FILE}"
        )
        raise refusal(results, "", fault, "Give the results folder of one study that has scores at two visits.")
    return found[0]


def _inherited_settings(content: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    """The fitted study's settings, under whatever the new folder says itself. Only the first visit is needed."""
    outcomes = content["outcomes"]
    fitted = {**content["study"]["settings"], "visits": content["study"]["visits"]}
    fitted["scales"] = {name: stored["scale"] for name, stored in outcomes.items()}
    written = written_settings(folder) if folder.is_dir() else {}
    for name in mains_in(fitted) if written.get("line_hz") or mains_in(written) else []:
        fitted[name] = fitted[name] | {"line_hz": None}  # the new patients were recorded on their own mains
    settings = merge(fitted, written)
    covariates = list(dict.fromkeys(name for stored in outcomes.values() for name in stored["covariates"]))
    visits = settings["visits"][:1] if isinstance(settings["visits"], list) else settings["visits"]
    return merge(
        settings,
        {
            "visits": visits,
            "periods": [],
            "prognosis": {"covariates": covariates},
            "association": {"adjust_for": []},
            "trial": {"control": None, "primary_visit": None, "primary_outcome": None, "describe": []},
        },
    )


def _check_covariates(content: Mapping[str, Any], people: pd.DataFrame, folder: Path) -> None:
    for stored in content["outcomes"].values():
        for name, levels in stored["covariates"].items():
            if pd.api.types.is_numeric_dtype(people[name]) != (levels is None):
                kind = "numbers" if levels is None else f"one of {listing(levels)}"
                raise refusal(
                    folder,
                    f"participants, column {name}",
                    f"the fitted study had {kind} here",
                    "Write it the same way.",
                )


def _baseline_features(study: Study, overrides: Mapping[str, Any]) -> pd.DataFrame:
    """Run the workflow up to the baseline matrix, in a folder that is then removed."""
    with tempfile.TemporaryDirectory() as scratch:
        results = Path(scratch, "results", study.name)
        write_json(overrides, Path(scratch, "settings.json"))
        flags = [str(results / "features/baseline.tsv"), "--configfile", "settings.json"]
        done = run_workflow(
            study.folder, results.parent, flags, cwd=scratch, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
        )
        if done.returncode:
            print(done.stdout, file=sys.stderr)
            raise refusal(study.folder, "", "its features could not be computed", "The reason is above.")
        for _, note in read_tables(results / path for path in plan.signal_notes(study)).iterrows():
            if note.kind in ("recording", "channel", "warning"):
                print(f"Warning: {note.participant_id}, {note['item']}: {note.reason}", file=sys.stderr)
        return read_by_participant(results / "features/baseline.tsv")


def _cautions(fitted: Mapping[str, Any], study: Study) -> list[str]:
    own = fitted_on(study)["settings"]
    changed = [
        f"{section}.{key}"
        for section, values in fitted["settings"].items()
        for key, value in values.items()
        if section in own and own[section][key] != value
    ]
    cautions = ["the model was fitted on simulated data"] * fitted["simulated"]
    return cautions + [f"settings differ from the fitted study's: {listing(changed, 6)}"] * bool(changed)
