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
        text += _source(trees, knows_time(material.settings.prognosis)) + _late_patients(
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


def _late_patients(strata: pd.DataFrame) -> str:
    lost = phases_without_skill(strata)
    return f" It is no better in those seen {' or '.join(lost)} after the stroke." if lost else ""


def phases_without_skill(strata: pd.DataFrame) -> list[str]:
    phases = strata[strata.by == "phase"].pivot(index="stratum", columns="model", values="mae")
    return list(phases.index[phases.extra_trees >= phases["mean"]]) if len(phases) > 1 else []
