"""The trial's results in sentences. Each names its visit, its n, and its size against the MCID."""

import math
from typing import Any

import pandas as pd

from rehabflow.clinical.effect_rows import control_in, deciding_p
from rehabflow.core.language import listing
from rehabflow.stats.outcomes import score_change, visit_scores
from rehabflow.study.settings import Scale
from rehabflow.writing.blocks import Material, cell
from rehabflow.writing.numbers import p_text

CHRONIC_MCID = {"fma_ue": 5.25}
MAX_SENTENCES = 4


def _compared_visits(material: Material, name: str) -> tuple[str, str]:
    visits = list(material.tables["scales"].query("scale == @name").visit)
    wanted = material.settings.trial.primary_visit
    return visits[0], wanted if wanted in visits[1:] else visits[-1]


def primary_gains(material: Material, name: str) -> tuple[pd.Series, float]:
    """Each person's change towards the better end of the scale, up to the primary visit; and its Wilcoxon p."""
    first, last = _compared_visits(material, name)
    if first == last:
        return pd.Series(dtype=float), math.nan
    scores, tests = visit_scores(material.tables["clinical"], name, [first, last]), material.tables["scale_tests"]
    own = tests[
        (tests.scale == name) & (tests.test == "wilcoxon") & (tests["first"] == first) & (tests["second"] == last)
    ]
    sign = material.settings.scales[name].sign
    return sign * score_change(scores[first], scores[last]).dropna() + 0.0, next(iter(own.p.dropna()), math.nan)


def change_sentence(material: Material, name: str, summary: pd.DataFrame) -> str:
    label, scale, first = material.context.label(name), material.settings.scales[name], summary.iloc[0]
    (gain, p), last = primary_gains(material, name), _compared_visits(material, name)[1]
    if gain.empty:
        return f"The median {label} at {first.visit} was {first['median']:g} points (n = {first.n:g})."
    sentence = (
        f"From {first.visit} to {last}, the median {'gain' if scale.higher_is_better else 'fall'} in {label} was"
        f" {gain.median():g} {'point' if abs(gain.median()) == 1 else 'points'} (n = {len(gain)}"
    )
    sentence += ")." if math.isnan(p) else f"; Wilcoxon {p_text(p)})."
    if scale.mcid:
        source = ", as found in chronic patients" if CHRONIC_MCID.get(name) == scale.mcid else ""
        sentence += (
            f" {(gain >= scale.mcid).sum()} of {len(gain)} improved by a clinically important amount ({scale.mcid:g}"
            f" points{source})."
        )
    return sentence


def comparisons(material: Material) -> pd.DataFrame:
    """Those between treatments, at the primary visit."""
    effects, settings = material.tables["trial_effects"], material.settings
    parallel = (effects.analysis == "mmrm") & (effects.visit == (settings.trial.primary_visit or settings.visits[-1]))
    return effects[parallel | ((effects.analysis == "crossover") & (effects.term == "treatment (A - B)"))]


def primary_outcome(material: Material) -> str:
    return material.settings.trial.outcome_among(
        material.settings.outcomes, list(material.tables["scales"].scale.unique())
    )


def primary_result(material: Material) -> pd.DataFrame:
    rows = comparisons(material)
    return rows[rows.scale == primary_outcome(material)]


def treatment_sentences(material: Material) -> list[str]:
    rows, settings, primary = comparisons(material), material.settings, primary_outcome(material)
    sentences = []
    for name in dict.fromkeys([primary, *settings.outcomes]):
        own = rows[rows.scale == name].sort_values("p", kind="stable")
        start = "" if name == primary else "Secondary outcome: "
        sentences += [start + _comparison(row, material) for row in own.head(MAX_SENTENCES).itertuples()]
        if len(own) > MAX_SENTENCES:
            sentences.append(f"{len(own) - MAX_SENTENCES} more arms, with larger p-values, are under Clinical scales.")
    parallel, trial = rows[rows.analysis == "mmrm"], settings.trial
    if len(parallel):
        first = parallel.iloc[0]
        assumed = {
            f"the control is {control_in(first)}": trial.control,
            f"the primary visit is {first.visit}": trial.primary_visit,
            f"the primary outcome is {material.context.label(primary)}": trial.primary_outcome,
        }
        if guesses := [text for text, given in assumed.items() if not given]:
            sentences.append(f"It was assumed that {listing(guesses)}. State the protocol's choice under `trial`.")
    elif material.tables["participants"].group.nunique() > 1:
        sentences.append("The arms could not be compared at the primary visit. The exclusions say why.")
    return sentences


def _comparison(row: Any, material: Material) -> str:
    subject = (
        "Over its period, treatment A (BCI) minus treatment B"
        if row.analysis == "crossover"
        else f"At {row.visit}, {row.term}"
    )
    p = deciding_p(row)
    is_better = (row.estimate > 0) == material.settings.scales[row.scale].higher_is_better
    reading = (
        f"the treatments differ, in favour of the {'first' if is_better else 'second'}"
        if p < material.settings.association.alpha
        else "this study cannot tell the treatments apart"
    )
    return (
        f"{subject} in {material.context.label(row.scale)} was {cell(row.estimate)} points (95% CI {cell(row.ci_low)}"
        f" to {cell(row.ci_high)}; n = {row.n:g}; {p_text(p)}{', corrected over the arms' if p != row.p else ''}):"
        f" {reading}.{_against_mcid(row, material.settings.scales[row.scale])}"
    )


def _against_mcid(row: Any, scale: Scale) -> str:
    if not scale.mcid:
        return ""
    sizes, important = (abs(row.ci_low), abs(row.ci_high)), f"the clinically important {scale.mcid:g} points"
    if max(sizes) < scale.mcid:
        return f" The whole interval is smaller than {important}."
    if row.ci_low * row.ci_high > 0 and min(sizes) >= scale.mcid:
        return f" The whole interval is larger than {important}."
    return (
        f" The estimate is {'above' if abs(row.estimate) >= scale.mcid else 'under'} {important}, and the interval"
        " allows either."
    )
