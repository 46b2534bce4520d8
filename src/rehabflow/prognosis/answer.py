"""Can it be predicted? The answer is about the tree ensemble, the published model, and not about the best of eight."""

import pandas as pd

from rehabflow.prognosis.settings import Prognosis
from rehabflow.study.since_stroke import SINCE_STROKE
from rehabflow.writing.blocks import GOES_WITH, PREDICTED, Answer, Material
from rehabflow.writing.methods import gain_label

CLEARLY_LESS = 0.9  # of the error of the overall mean


def _main_outcome(material: Material) -> str:
    return material.settings.trial.outcome_among(material.settings.outcomes, list(material.tables["prognosis"].outcome))


def prognosis_answer(material: Material) -> Answer:
    scores, name = material.tables["prognosis"].query("scheme == 'cv'"), _main_outcome(material)
    cv = scores[scores.outcome == name].set_index("model")
    trees = cv.loc["extra_trees"]
    text = (
        f"That is the model's usual error in the gain in {gain_label(material.settings, name, material.settings.trial.primary_visit)} of a patient whom it"
        " has not seen."
        f" Guessing the average gain is off by {cv.mae['mean']:.1f}."
    )
    if trees.worse_than_baselines:
        verdict = "No: it does worse than a simple guess."
    elif not trees.beats_baselines:
        verdict = "Not yet: it is not reliably better than a simple guess."
    else:
        verdict = "Yes, better than a simple guess."
        text += _source(trees, knows_time(material.settings.prognosis))
        text += what_time_explains(material.tables["prognosis_strata"].query("outcome == @name"))
    return Answer(PREDICTED, verdict, f"± {trees.mae:.1f} points", text)


def knows_time(settings: Prognosis) -> bool:
    return bool(settings.days) or any(map(SINCE_STROKE.fullmatch, settings.covariates))


def _source(trees: pd.Series, has_time: bool) -> str:
    if pd.isna(trees.physiology_adds):
        return " It uses clinical data alone."
    if trees.physiology_adds and not has_time:
        return " The measurements help, but may stand for time since stroke, which it was not given."
    return (
        " The measurements add to the clinical data."
        if trees.physiology_adds
        else " The clinical data alone does as well."
    )


def what_time_explains(strata: pd.DataFrame) -> str:
    """A model can beat the mean of everyone merely by telling early patients from late ones."""
    phases = strata.query("by == 'phase' and model == 'extra_trees'").dropna(subset="mae_own_mean")
    if len(phases) < 2:
        return ""
    by_phase = (phases.mae_own_mean * phases.n).sum() / phases.n.sum()
    text = f" Guessing the average of those seen as long after their stroke is off by {by_phase:.1f}."
    if lost := list(phases.stratum[phases.mae >= phases.mae_own_mean]):
        text += f" The model is no better than that in those seen {' or '.join(lost)} after it."
    return text


def time_answer(material: Material) -> Answer | None:
    """What goes with recovery, in a study that has only scores: the phase, where it helps to guess a held-out gain."""
    strata, name = material.tables["prognosis_strata"], _main_outcome(material)
    phases = strata[(strata.outcome == name) & (strata.by == "phase") & (strata.model == "mean")]
    phases = phases.dropna(subset="mae_own_mean")
    if len(phases) < 2 or phases.mae_own_mean @ phases.n > CLEARLY_LESS * (phases.mae @ phases.n):
        return None
    early, late = phases.iloc[0], phases.iloc[-1]
    text = (
        f"Those are the average gains in {gain_label(material.settings, name, material.settings.trial.primary_visit)} of the {early.n:g} patients first seen"
        f" {early.stratum} after it, and of the {late.n:g} seen {late.stratum} after it. There are no EEG, TMS or other"
        " measurements to test."
    )
    return Answer(GOES_WITH, "Time since the stroke.", f"{early.mean_gain:+.1f} against {late.mean_gain:+.1f}", text)
