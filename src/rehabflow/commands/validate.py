"""`rehabflow validate`: a study's stored models, scored on another study's known outcomes without refitting."""

import sys
from collections import Counter
from pathlib import Path
from typing import Any

import pandas as pd

from rehabflow.commands.new_patients import NewPatients
from rehabflow.commands.output import check_free, deliver
from rehabflow.core.errors import refusal
from rehabflow.core.language import listing
from rehabflow.prognosis.calibration_plot import save_calibration
from rehabflow.prognosis.columns import VALIDATION_COLUMNS, VALIDATION_TABLE
from rehabflow.prognosis.external import external_scores
from rehabflow.prognosis.predict import is_time
from rehabflow.stats.folds import q_squared
from rehabflow.stats.outcomes import score_change
from rehabflow.stats.overlap import profiles, same_people
from rehabflow.tables import read_table

FEW = 30
PLOT_ENDINGS = (".png", ".pdf", ".svg")


def validate(
    results: Path, folder: Path, output: Path | None, plugins: list[str] | None = None, plot: Path | None = None
) -> None:
    check_free(output)
    if plot:
        _check_plot(plot, output)
    new = NewPatients(results, folder, plugins, with_outcomes=True)
    visits, fitted_visits = new.study.settings.visits, new.content["study"]["visits"]
    cautions, seen = list(new.cautions), _seen_in_fitting(new)
    if (visits[0], visits[-1]) != (fitted_visits[0], fitted_visits[-1]):
        cautions.append(
            f"the gain is from {visits[0]} to {visits[-1]}, and the models' from {fitted_visits[0]} to"
            f" {fitted_visits[-1]}"
        )
    if seen is None:
        cautions.append("the fitted study's tables are missing, so patients who are in both studies cannot be found")
    elif seen:
        cautions.append(
            "left out, as they have the same data as patients of the fitted study:"
            f" {listing(f'{person} (as {twin})' for person, twin in seen.items())}"
        )
    rows, drawn = [], []
    for name in new.outcomes:
        gain = score_change(new.scores(name, visits[0]), new.scores(name, visits[-1])).dropna()
        gain = gain.drop(list(seen or {}), errors="ignore") if len(visits) > 1 else gain[:0]
        if gain.empty and not seen:
            print(f"Warning: no new patient has {name} at both {visits[0]} and {visits[-1]}.", file=sys.stderr)
        for model in new.outcomes[name]["models"] if len(gain) else []:
            predictions = _beside_gains(new, name, model, gain)
            rows.append(_scored(new, name, model, predictions, cautions))
            drawn.append(predictions.dropna(subset="predicted"))
    for caution in cautions:
        print(f"Warning: {caution}.", file=sys.stderr)
    if not rows:
        raise refusal(
            folder,
            "",
            "nobody new has a known gain",
            f"Give other patients' scores at {listing(fitted_visits)}, or set `visits`.",
        )
    deliver(pd.DataFrame(rows).reindex(columns=VALIDATION_TABLE), VALIDATION_COLUMNS, output)
    if plot:
        if not any(map(len, drawn)):
            raise refusal(plot, "", "nobody could be predicted", "Add the inputs that the table's warnings ask for.")
        simulated = new.content["study"]["simulated"] or new.study.settings.is_simulated
        save_calibration(pd.concat(drawn), simulated, plot)


def _check_plot(plot: Path, output: Path | None) -> None:
    if plot.suffix.lower() not in PLOT_ENDINGS:
        raise refusal(plot, "", "a plot cannot be saved with this ending", f"Use one of {listing(PLOT_ENDINGS)}.")
    if plot.exists() or (output and plot.resolve() == output.resolve()):
        raise refusal(plot, "", "the file exists, or is also the --output", "Choose another --plot.")


def _beside_gains(new: NewPatients, outcome: str, model: str, gain: pd.Series) -> pd.DataFrame:
    rows = new.predict(outcome, model).rename(columns={"predicted_gain": "predicted"})
    rows = rows.assign(gain=rows.participant_id.map(gain), of_mean=new.predict(outcome, "mean").predicted_gain)
    return rows.dropna(subset="gain")


def _scored(new: NewPatients, outcome: str, model: str, rows: pd.DataFrame, cautions: list[str]) -> dict[str, Any]:
    lacking, rows = rows.participant_id[rows.predicted.isna()], rows.dropna(subset="predicted")
    warnings = cautions + ([f"too many inputs are missing for {listing(lacking, 6)}"] if len(lacking) else [])
    warnings += doubts_about_inputs(rows)
    if len(rows) < FEW:
        warnings.append(f"with under {FEW} patients these figures are rough")
    row = {"outcome": outcome, "model": model, "n": 0, "verdict": "too_few", "warnings": "; ".join(warnings) or None}
    row["mae_fitted"] = new.outcomes[outcome]["models"][model]["skill"]["mae"]
    if len(rows):
        row |= external_scores(rows, new.study.settings.prognosis.bootstraps, new.study.settings.seed)
        row["q2"] = q_squared(rows.gain.to_numpy(), rows.predicted.to_numpy(), rows.of_mean.to_numpy())
    return row


def doubts_about_inputs(predictions: pd.DataFrame) -> list[str]:
    """Over the rows of `predict_outcome` that have a prediction."""
    doubts = []
    if filled := sum(map(bool, predictions.missing_inputs)):
        doubts.append(f"the training median stands in for inputs of {filled}")
    outside = Counter(name for names in predictions.outside_inputs for name in names)
    if far := [name for name, patients in outside.most_common() if patients > len(predictions) / 2]:
        doubts.append(f"most are outside the training range in {listing(far, 6)}, so check the units")
    for name, patients in outside.items():
        if name not in far and (name == "baseline_score" or is_time(name)):
            doubts.append(f"{name} is outside the training range in {patients} of {len(predictions)}")
    return doubts + list(dict.fromkeys(doubt for others in predictions.other_doubts for doubt in others))


def _seen_in_fitting(new: NewPatients) -> dict[str, str] | None:
    people, clinical, baseline = (
        new.results / f"{name}.tsv" for name in ("tables/participants", "tables/clinical", "features/baseline")
    )
    if not (people.is_file() and clinical.is_file()):
        return None
    fitted = profiles(
        read_table(people), read_table(clinical), {"baseline": read_table(baseline)} if baseline.is_file() else {}
    )
    newcomers = profiles(
        new.people.reset_index(), new.clinical, {"baseline": new.baseline.reset_index()} if len(new.baseline) else {}
    )
    return same_people(fitted, newcomers, trust_names=True)
