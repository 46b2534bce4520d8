"""How well the first visit predicts the gain."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from rehabflow.prognosis.answer import knows_time, prognosis_answer, time_answer, what_time_explains
from rehabflow.prognosis.columns import RIVALS
from rehabflow.prognosis.settings import MODEL_LABELS
from rehabflow.study.settings import Settings
from rehabflow.writing.blocks import Block, Fold, Material, Section, Text, heading, table, with_interval
from rehabflow.writing.methods import gain_defined, held_out


def prognosis_section(material: Material) -> Section:
    section = Section("Prognosis")
    if not material.has("prognosis"):
        return section
    section.answer = prognosis_answer(material)
    section.findings = gain_defined(
        material.settings, material.tables["prognosis"].outcome, material.settings.trial.primary_visit
    )
    section.methods.append(_methods(material.settings))
    section.blocks.append(
        Text(
            "Every error here is on participants that the model had not seen. A model is useful only if it beats two"
            " simple rules: the mean gain, and a line on the baseline score. An advantage is the error that it saves,"
            " in points. Its 95% interval is approximate, and too narrow in a small trial. The clinical model is the"
            " best guess without physiology."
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
                for name in RIVALS
            },
        )
        cv, splits, sites = (shown[shown.scheme == scheme] for scheme in ("cv", "splits", "sites"))
        section.counts.append((f"In the prognosis of {label}", cv.n.max()))
        inputs = material.tables["prognosis_frequencies"].query("outcome == @outcome").feature
        strata = material.tables["prognosis_strata"].query("outcome == @outcome")
        section.findings += _findings(label, cv.set_index("model"), sites.set_index("model"), strata)
        common = {"name": "Model", "mae": "Mean error", "q2": "q²", "within": "Within MCID (%)"}
        section.blocks += [
            heading(f"Gain in {label}"),
            Text(f"Inputs: {', '.join(inputs) if len(inputs) <= 8 else f'{len(inputs)} values from the first visit'}."),
            table(
                cv,
                common
                | {
                    "against_mean": "Advantage over mean",
                    "against_baseline_score": "Over baseline score",
                    "against_clinical": "Over clinical",
                    "calibration_slope": "Calibration slope",
                    "covered": f"In the {cv.level.min():.0%} interval (%)",
                },
            ),
            Text(f"The bounded curve: {cv.equation.dropna().iloc[0]}."),
            *_by_stratum(strata),
            Fold("The thesis's random splits", [table(splits, common | {"quartiles": "Median error [quartiles]"})]),
            *material.pictures_named("prognosis", f"gains_{outcome}", f"errors_{outcome}"),
            Fold(
                "Features that the trees use",
                material.pictures_named("prognosis", f"frequencies_{outcome}", f"frequency_maps_{outcome}"),
            ),
        ]
    if material.tables["prognosis"].physiology_adds.eq(True).any() and not knows_time(material.settings.prognosis):
        section.findings.append(
            "The clinical model was not given time since stroke, which a feature may stand for. Name its column in"
            " prognosis.days."
        )
    return section


def time_section(material: Material) -> Section:
    """It only answers on the first screen, for a study whose features cannot."""
    is_alone = material.has("prognosis_strata") and not material.has("evidence")
    return Section("Prognosis", answer=time_answer(material) if is_alone else None)


def _by_stratum(strata: pd.DataFrame) -> list[Block]:
    titles = {"phase": "by time since the stroke", "severity": "by severity", "site": "with each site held out"}
    blocks: list[Block] = []
    for by, rows in strata.groupby("by", sort=False):
        rows = rows.assign(
            name=rows.model.map(MODEL_LABELS),
            header=[f"{row.stratum} (n = {row.n:g})" for row in rows.itertuples()],
            shown=[f"{row.mae:.1f} ({row.coverage:.0%})" for row in rows.itertuples()],
        )
        wide = rows.pivot_table("shown", "name", "header", aggfunc="first", sort=False).reset_index()
        headers = {name: name for name in wide} | {"name": "Model"}
        blocks.append(Fold(f"Mean error (and the intervals' coverage) {titles[by]}", [table(wide, headers)]))
    return blocks


def _findings(label: str, cv: pd.DataFrame, sites: pd.DataFrame, strata: pd.DataFrame) -> list[str]:
    trees = cv.loc["extra_trees"]
    sentences = [
        f"The tree ensemble predicts a new patient's gain in {label} with a mean error of {trees.mae:.1f} points (n ="
        f" {trees.n:g}), against {cv.mae['mean']:.1f} for the mean gain and {cv.mae['baseline_score']:.1f} for the"
        f" baseline score alone. {_reading(trees)} Without physiology, the clinical model's error is"
        f" {cv.mae['clinical']:.1f}, and the bounded curve's {cv.mae['bounded']:.1f}.{_physiology(trees)}"
    ]
    if trees.beats_baselines:
        sentences[0] += what_time_explains(strata)
    if len(sites):
        sentences.append(
            f"At a site that it has not seen, its error is {sites.mae['extra_trees']:.1f} points, against"
            f" {sites.mae['mean']:.1f} for the mean gain and {sites.mae['bounded']:.1f} for the bounded curve."
        )
    return sentences


def _reading(row: pd.Series) -> str:
    if row.worse_than_baselines:
        return "It is reliably worse than a simple rule, so do not use it."
    return (
        "It beats both." if row.beats_baselines else "It is not reliably better than both, so prefer the simpler rule."
    )


def _physiology(row: pd.Series) -> str:
    if pd.isna(row.physiology_adds):
        return ""
    if row.physiology_adds:
        return " The measured features add to what the clinical data predicts."
    return (
        " The measured features make it worse."
        if row.over_clinical_high < 0
        else " The measured features add nothing reliable."
    )


def _methods(settings: Settings) -> str:
    own = settings.prognosis
    return (
        f"Gains were predicted from the first visit by {own.trees:,} extremely randomised trees, ridge and stepwise"
        f" regression, the mean, the baseline score, and {own.proportion:g} of the points left to gain; by a"
        " logistic curve bounded by the scale; and by a clinical model, which was the best of that curve, ridge and"
        " trees"
        " on the baseline score and covariates. Models were"
        f" scored on held-out participants, and on {own.splits} random splits that held out {own.test_share:.0%}."
        f" {held_out(settings)}"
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
SECTIONS = (prognosis_section, time_section)
