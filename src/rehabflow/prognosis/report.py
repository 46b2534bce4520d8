"""How well the first visit predicts the gain."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from rehabflow.prognosis.settings import MODEL_LABELS
from rehabflow.study.settings import Settings
from rehabflow.writing.blocks import Fold, Material, Section, Text, heading, table, with_interval
from rehabflow.writing.methods import held_out


def prognosis_section(material: Material) -> Section:
    section = Section("Prognosis")
    if not material.has("prognosis"):
        return section
    section.methods.append(_methods(material.settings))
    section.blocks.append(
        Text(
            "Every error here is on participants that the model had not seen. A model is useful only if it beats two"
            " simple rules: the mean gain, and a line on the baseline score. An advantage is the error that it saves,"
            " in points."
        )
    )
    for outcome, scores in material.tables["prognosis"].groupby("outcome", sort=False):
        label = material.context.label(outcome)
        shown = scores.assign(
            name=scores.model.map(MODEL_LABELS),
            within=100 * scores.within_mcid.astype(float),
            covered=100 * scores.coverage,
            quartiles=with_interval(scores, "error_median", "error_q1", "error_q3"),
            **{
                f"against_{name}": with_interval(scores, f"over_{name}", f"over_{name}_low", f"over_{name}_high")
                for name in ("mean", "baseline_score")
            },
        )
        cv, splits = (shown[shown.scheme == scheme] for scheme in ("cv", "splits"))
        section.counts.append((f"In the prognosis of {label}", cv.n.max()))
        inputs = material.tables["prognosis_frequencies"].query("outcome == @outcome").feature
        section.findings.append(_finding(label, cv.set_index("model")))
        common = {"name": "Model", "mae": "Mean error", "q2": "q²", "within": "Within MCID (%)"}
        section.blocks += [
            heading(f"Gain in {label}"),
            Text(f"Inputs: {', '.join(inputs) if len(inputs) <= 8 else f'{len(inputs)} values from the first visit'}."),
            table(
                cv,
                common
                | {
                    "against_mean": "Advantage over mean [95% CI]",
                    "against_baseline_score": "Over baseline score [95% CI]",
                    "covered": f"In the {cv.level.min():.0%} interval (%)",
                },
            ),
            Fold("The thesis's random splits", [table(splits, common | {"quartiles": "Median error [quartiles]"})]),
            *material.pictures_named("prognosis", f"gains_{outcome}", f"errors_{outcome}"),
            Fold(
                "Features that the trees use",
                material.pictures_named("prognosis", f"frequencies_{outcome}", f"frequency_maps_{outcome}"),
            ),
        ]
    return section


def _finding(label: str, cv: pd.DataFrame) -> str:
    trees = cv.loc["extra_trees"]
    reading = (
        "It beats both."
        if trees.beats_baselines
        else "It is not reliably better than both, so prefer the simpler rule."
    )
    return (
        f"The tree ensemble predicts a new patient's gain in {label} with a mean error of {trees.mae:.1f} points (n ="
        f" {trees.n:g}), against {cv.mae['mean']:.1f} for the mean gain and {cv.mae['baseline_score']:.1f} for the"
        f" baseline score alone. {reading}"
    )


def _methods(settings: Settings) -> str:
    own = settings.prognosis
    return (
        f"Gains were predicted from the first visit by {own.trees:,} extremely randomised trees, ridge and stepwise"
        f" regression, the mean, the baseline score, and {own.proportion:g} of the points left to gain. Models were"
        f" scored by {held_out(settings)}, and on {own.splits} random splits that held out {own.test_share:.0%}."
        f" Imputation, scaling, selection and the calibration of conformal intervals ({own.interval_level:.0%}, where n"
        f" allows) used training rows only. Intervals on advantages came from {own.bootstraps:,} bootstrap resamples."
    )


def metrics(tables: Mapping[str, pd.DataFrame]) -> dict[str, Any]:
    errors: dict[str, dict[str, float]] = {}
    for row in tables.get("prognosis", pd.DataFrame()).itertuples():
        if row.scheme == "cv":
            errors.setdefault(row.outcome, {})[row.model] = row.mae
    return {"prognosis_mae": errors} if errors else {}


LATEX = {
    "prognosis": (
        "Held-out errors of the prognosis models",
        {
            "outcome": "Outcome",
            "model": "Model",
            "scheme": "Scheme",
            "n": "n",
            "mae": "MAE",
            "rmse": "RMSE",
            "q2": "q²",
            "within_mcid": "Within MCID",
        },
    ),
}
SECTIONS = (prognosis_section,)
