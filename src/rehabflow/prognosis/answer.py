"""Can it be predicted? The answer is about the tree ensemble, the published model, and not about the best of eight."""

import pandas as pd

from rehabflow.core.language import say
from rehabflow.prognosis.settings import Prognosis
from rehabflow.prognosis.words import LOWER_IS_BETTER, stratum_label
from rehabflow.study.since_stroke import SINCE_STROKE
from rehabflow.writing.blocks import GOES_WITH, PREDICTED, Answer, Material
from rehabflow.writing.methods import gain_label

CLEARLY_LESS = 0.9  # of the error of the overall mean


def _main_outcome(material: Material) -> str:
    return material.settings.trial.outcome_among(material.settings.outcomes, list(material.tables["prognosis"].outcome))


def _label(material: Material, outcome: str) -> str:
    return gain_label(material.settings, outcome, material.settings.trial.primary_visit)


def prognosis_answer(material: Material) -> Answer:
    scores, outcome = material.tables["prognosis"].query("scheme == 'cv'"), _main_outcome(material)
    cv = scores[scores.outcome == outcome].set_index("model")
    trees = cv.loc["extra_trees"]
    sentences = [
        say(
            "That is the model's usual error in the gain in {scale} of a patient whom it has not seen.",
            scale=_label(material, outcome),
        ),
        say("Guessing the average gain is off by {error:.1f}.", error=cv.mae["mean"]),
    ]
    if trees.worse_than_baselines:
        verdict = say("No: it does worse than a simple guess.")
    elif not trees.beats_baselines:
        verdict = say("Not yet: it is not reliably better than a simple guess.")
    else:
        verdict = say("Yes, better than a simple guess.")
        sentences.append(_source(trees, knows_time(material.settings.prognosis)))
        sentences += what_time_explains(material.tables["prognosis_strata"].query("outcome == @outcome"))
    return Answer(PREDICTED, verdict, say("± {error:.1f} points", error=trees.mae), " ".join(sentences))


def knows_time(settings: Prognosis) -> bool:
    return bool(settings.days) or any(map(SINCE_STROKE.fullmatch, settings.covariates))


def _source(trees: pd.Series, has_time: bool) -> str:
    if pd.isna(trees.physiology_adds):
        return say("It uses clinical data alone.")
    if not trees.physiology_adds:
        return say("The clinical data alone does as well.")
    if not has_time:
        return say("The measurements help, but may stand for time since stroke, which it was not given.")
    return say("The measurements add to the clinical data.")


def what_time_explains(strata: pd.DataFrame) -> list[str]:
    """A model can beat the mean of everyone merely by telling early patients from late ones."""
    phases = strata.query("by == 'phase' and model == 'extra_trees'").dropna(subset="mae_own_mean")
    if len(phases) < 2:
        return []
    by_phase = (phases.mae_own_mean * phases.n).sum() / phases.n.sum()
    sentences = [
        say("Guessing the average of those seen as long after their stroke is off by {error:.1f}.", error=by_phase)
    ]
    if lost := [stratum_label("phase", phase) for phase in phases.stratum[phases.mae >= phases.mae_own_mean]]:
        sentences.append(say("The model is no better than that in those seen {time} after it.", time=_either(lost)))
    return sentences


def _either(labels: list[str]) -> str:
    joined, *others = labels
    for label in others:
        joined = say("{first} or {second}", first=joined, second=label)
    return joined


def time_answer(material: Material) -> Answer | None:
    """What goes with recovery, in a study that has only scores: the phase, where it helps to guess a held-out gain."""
    strata, outcome = material.tables["prognosis_strata"], _main_outcome(material)
    phases = strata[(strata.outcome == outcome) & (strata.by == "phase") & (strata.model == "mean")]
    phases = phases.dropna(subset="mae_own_mean")
    if len(phases) < 2 or phases.mae_own_mean @ phases.n > CLEARLY_LESS * (phases.mae @ phases.n):
        return None
    early, late = phases.iloc[0], phases.iloc[-1]
    sentences = [
        say(
            "Those are the average gains in {scale} of the {early_count:g} patients first seen {early} after it, and of"
            " the {late_count:g} seen {late} after it.",
            scale=_label(material, outcome),
            early_count=early.n,
            early=stratum_label("phase", early.stratum),
            late_count=late.n,
            late=stratum_label("phase", late.stratum),
        )
    ]
    if not material.settings.scales[outcome].higher_is_better:
        sentences.append(say(LOWER_IS_BETTER))
    sentences.append(say("There are no EEG, TMS or other measurements to test."))
    figure = say("{early:+.1f} against {late:+.1f}", early=early.mean_gain, late=late.mean_gain)
    return Answer(GOES_WITH, say("Time since the stroke."), figure, " ".join(sentences))
