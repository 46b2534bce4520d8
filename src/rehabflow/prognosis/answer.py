"""Can it be predicted? The answer is about the tree ensemble, the published model, and not about the best of eight."""

import pandas as pd

from rehabflow.prognosis.settings import Prognosis
from rehabflow.study.since_stroke import SINCE_STROKE
from rehabflow.writing.blocks import PREDICTED, Answer, Material
from rehabflow.writing.methods import gain_label


def prognosis_answer(material: Material) -> Answer:
    scores = material.tables["prognosis"].query("scheme == 'cv'")
    name = material.settings.trial.outcome_among(material.settings.outcomes, list(scores.outcome))
    cv = scores[scores.outcome == name].set_index("model")
    trees = cv.loc["extra_trees"]
    text = (
        f"That is the model's usual error in the gain in {gain_label(material.settings, name)} of a patient whom it"
        " has not seen."
        f" Guessing the average gain is off by {cv.mae['mean']:.1f}."
    )
    if trees.worse_than_baselines:
        verdict = "No: it does worse than a simple guess."
    elif not trees.beats_baselines:
        verdict = "Not yet: it is not reliably better than a simple guess."
    else:
        verdict = "Yes, better than a simple guess."
        text += _source(trees, knows_time(material.settings.prognosis)) + what_time_explains(
            material.tables["prognosis_strata"].query("outcome == @name")
        )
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
