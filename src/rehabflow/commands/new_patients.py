"""A folder of new patients, read with the settings of the study whose models are to be applied to it."""

import subprocess
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from rehabflow.core.errors import StudyError, refusal
from rehabflow.core.files import write_json
from rehabflow.core.language import listing
from rehabflow.core.voltage import microvolts_in
from rehabflow.pipeline import plan
from rehabflow.pipeline.configuration import RUN_KEYS, mains_in, merge, written_settings
from rehabflow.pipeline.export import ABOUT_FILES
from rehabflow.pipeline.launch import run_workflow
from rehabflow.pipeline.load import load_study
from rehabflow.prognosis.predict import predict_outcome
from rehabflow.prognosis.stored import read_models
from rehabflow.prognosis.topic import MODELS_FILE, fitted_on
from rehabflow.stats.outcomes import visit_scores
from rehabflow.study.model import Study
from rehabflow.tables import read_by_participant, read_tables


class NewPatients:
    """Only their first visit is read, unless their outcomes are wanted."""

    def __init__(
        self, results: Path, folder: Path, plugins: list[str] | None = None, with_outcomes: bool = False
    ) -> None:
        path = _models_file(results)
        self.results, self.content = path.parents[1], read_models(path)
        self.outcomes = self.content["outcomes"]
        if not self.outcomes:
            raise refusal(results, "", "the study has no fitted model", "Its tables/exclusions.tsv says why.")
        overrides = _inherited_settings(self.content, folder, with_outcomes)
        overrides |= {"plugins": [str(Path(name).expanduser().absolute()) for name in plugins]} if plugins else {}
        self.study = load_study(folder, overrides=overrides)
        self.people, self.clinical = (
            pd.DataFrame(self.study.participants).set_index("participant_id"),
            pd.DataFrame(self.study.clinical),
        )
        _check_covariates(self.content, self.people, folder)
        _check_scales(self.outcomes, self.study)
        _check_users_measures(self.content, self.study)
        needs_features = (
            any(stored["features"] for stored in self.outcomes.values()) and "baseline" in self.study.matrices
        )
        self.baseline = _baseline_features(self.study, overrides) if needs_features else pd.DataFrame()
        self.cautions = _cautions(self.content["study"], self.study)

    def scores(self, outcome: str, visit: str) -> pd.Series:
        return visit_scores(self.clinical, outcome, [visit])[visit]

    def predict(self, outcome: str, model: str) -> pd.DataFrame:
        if model not in self.outcomes[outcome]["models"]:
            raise refusal(self.results, "", f"its models were stored before '{model}' existed", "Run that study again.")
        score = self.scores(outcome, self.study.settings.visits[0])
        return predict_outcome(self.outcomes[outcome], model, score, self.people, self.baseline).assign(outcome=outcome)


def _check_scales(outcomes: Mapping[str, Any], study: Study) -> None:
    for name in (name for name in outcomes if name in study.scales):
        given, fitted = study.settings.scales[name].model_dump(), outcomes[name]["scale"]
        for key in (key for key in ("min", "max", "higher_is_better") if given[key] != fitted[key]):
            fault = f"it is {given[key]}, and the models were fitted with {fitted[key]}"
            raise StudyError([study.problem(f"scales.{name}.{key}", fault, "Convert the scores to that scale.")])


def _check_users_measures(content: Mapping[str, Any], study: Study) -> None:
    needed = {name for stored in content["outcomes"].values() for name in stored["features"]}
    available = {*study.given_measures, *(function.name for function in study.settings.functions)}
    if lacking := [name for name in content["study"].get("functions", {}) if name in needed - available]:
        fault = f"the models read {listing(lacking)}, which a laboratory's own code computes"
        raise refusal(study.folder, "", fault, "Add --config plugins=FILE, with the file that the study was run with.")
    for name, unit in content["study"].get("units", {}).items():
        stated = study.settings.measures[name].unit if name in study.settings.measures else None
        if name in needed and stated and (microvolts_in(stated) or stated) != (microvolts_in(unit) or unit):
            fault = f"it is {stated}, and the models were fitted with {unit}"
            raise StudyError([study.problem(f"measures.{name}.unit", fault, "Convert the values to that unit.")])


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


def _inherited_settings(content: Mapping[str, Any], folder: Path, with_outcomes: bool) -> dict[str, Any]:
    """The fitted study's settings, under whatever the new folder says itself."""
    outcomes = content["outcomes"]
    fitted = {**content["study"]["settings"], "visits": content["study"]["visits"]}
    fitted["scales"] = {name: stored["scale"] for name, stored in outcomes.items()}
    if rules := content["study"]["measuring_rules"]:
        fitted["measuring_rules"] = rules
    written = written_settings(folder) if folder.is_dir() else {}
    for name in mains_in(fitted) if written.get("line_hz") or mains_in(written) else []:
        fitted[name] = fitted[name] | {"line_hz": None}  # the new patients were recorded on their own mains
    # The models and the folder may be a stranger's, so neither may name code to run.
    settings = {key: value for key, value in merge(fitted, written).items() if key not in RUN_KEYS}
    covariates = list(dict.fromkeys(name for stored in outcomes.values() for name in stored["covariates"]))
    days, visits = next(iter(outcomes.values())).get("days"), settings["visits"]
    if isinstance(visits, list):
        later = visits[1:]
        # A study that went on for longer is still scored at the visit that the models predict.
        last = [name for name in later if name == content["study"].get("visit")] or later[-1:]
        visits = visits[:1] + last * with_outcomes
    return merge(
        settings,
        {
            "visits": visits,
            "periods": [],
            "prognosis": {"covariates": covariates, "days": days, "visit": None},
            "hypotheses": [],
            "association": {"adjust_for": [], "visit": None},
            "trial": {"control": None, "primary_visit": None, "primary_outcome": None, "describe": []}
            | {"adjust_for": [], "cluster": None, "measures": []},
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
    used = fitted_on(study)["settings"]
    if not study.runs:  # an export records how its features were made
        used = {name: study.settings.value_of(name).model_dump(mode="json") for name in fitted["settings"]}
    changed = [
        f"{section}.{key}"
        for section, values in fitted["settings"].items()
        for key, value in values.items()
        if section in used and used[section][key] != value and key not in ABOUT_FILES - {"main_block"}
    ]
    if fitted["measuring_rules"] not in (None, study.settings.measuring_rules):
        changed.insert(0, "measuring_rules")
    hashes = fitted.get("functions", {})
    changed += [
        f"the code of {function.name}"
        for function in study.settings.functions
        if hashes.get(function.name, function.code) != function.code
    ]
    cautions = ["the model was fitted on simulated data"] * fitted["simulated"]
    return cautions + ([f"settings differ from the fitted study's: {listing(changed, 6)}"] if changed else [])
