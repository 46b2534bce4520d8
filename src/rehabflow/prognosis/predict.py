"""Stored models, applied to new patients."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from rehabflow.core.language import listing
from rehabflow.prognosis.columns import DAYS
from rehabflow.prognosis.conformal import interval
from rehabflow.prognosis.inputs import context_columns, input_table
from rehabflow.prognosis.stored import load_errors, load_model
from rehabflow.study.since_stroke import SINCE_STROKE

MAX_MISSING_SHARE = 0.5
UNUSUAL_TIME_RATIO, MIN_FOR_MEDIAN = 5, 3  # weeks for days is a ratio of 7, and months for days of 30


def predict_outcome(
    stored: Mapping[str, Any], model: str, score: pd.Series, people: pd.DataFrame, baseline: pd.DataFrame
) -> pd.DataFrame:
    """A row for each of `people`.

    There is no number without the baseline score, half of the other inputs and, as in training, a baseline feature.
    `missing_inputs` and `outside_inputs` list the inputs that `warnings` speaks of, for code to read,
    and `other_doubts` has its sentences on the site, the arm and the cohort's time since stroke.
    """
    spelled = {name.lower(): name for name in stored["features"]}  # a name may have gained a spelling since
    baseline = baseline.rename(columns=lambda name: spelled.get(name.lower(), name))
    context = stored.get("context", {})
    inputs = input_table(
        score.reindex(people.index),
        people,
        stored["covariates"],
        baseline.reindex(columns=stored["features"]),
        stored.get("days"),
        context,
    )
    inputs = inputs[stored["inputs"]]
    x, fitted, skill = inputs.to_numpy(), load_model(stored, model), stored["models"][model]["skill"]
    used = fitted.used_inputs()
    other_doubts = [_unusual_time(inputs, fitted.medians) for _ in people.index]
    for name in context:
        columns = inputs.columns.isin(context_columns(name, context))
        for row in np.flatnonzero(np.isnan(x[:, columns & used]).any(axis=1)):
            other_doubts[row].append(
                f"{name} is not one of {listing(context[name], 6)}, so a blend of them stands in, and the interval may"
                " be too narrow"
            )
        used &= ~columns  # nobody goes without a prediction for lack of them
    missing = np.isnan(x) & used
    # A model that ignores the time since the stroke still holds only for the times that it was fitted on.
    checked = used | np.array([is_time(name) for name in inputs])
    outside = checked & ((x < np.array(stored["lowest"], float)) | (x > np.array(stored["highest"], float)))
    possible = ~missing[:, 0] & (missing[:, 1:].sum(axis=1) <= MAX_MISSING_SHARE * used[1:].sum())
    if (features := used & inputs.columns.isin(stored["features"])).any():
        possible &= ~missing[:, features].all(axis=1)

    table = pd.DataFrame(
        {
            "predicted_gain": fitted.predict(x),
            **interval(fitted, x, load_errors(stored, model), stored["interval_level"]),
        }
    )
    table.loc[~possible] = np.nan
    missing_inputs = [list(inputs.columns[row]) for row in missing]
    outside_inputs = [list(inputs.columns[row]) for row in outside]
    warnings = [
        "; ".join(_weakness(skill) + _doubts(can, lacks, beyond) + others) or None
        for can, lacks, beyond, others in zip(possible, missing_inputs, outside_inputs, other_doubts, strict=True)
    ]
    return table.assign(
        participant_id=people.index,
        model=model,
        baseline_score=x[:, 0],
        warnings=warnings,
        missing_inputs=missing_inputs,
        outside_inputs=outside_inputs,
        other_doubts=other_doubts,
        **{name: skill[name] for name in ("n", "mae", "q2")},
    )


def is_time(name: str) -> bool:
    return name == DAYS or bool(SINCE_STROKE.fullmatch(name))


def _unusual_time(inputs: pd.DataFrame, medians: np.ndarray) -> list[str]:
    """Months typed as days can all lie inside the range of a study that had some acute patients."""
    for name, fitted in zip(inputs, medians, strict=True):
        if is_time(name) and inputs[name].count() >= MIN_FOR_MEDIAN:
            new = inputs[name].median()
            if max(new, fitted) > UNUSUAL_TIME_RATIO * min(new, fitted):
                return [f"these patients' median {name} is {new:g}, against {fitted:g} in training, so check its unit"]
    return []


def _doubts(is_predicted: bool, missing: list[str], outside: list[str]) -> list[str]:
    doubts = []
    if missing and is_predicted:
        doubts.append(f"the training median stands in for {listing(missing, 6)}")
    elif missing:
        doubts.append(f"no prediction without {listing(missing, 6)}")
    if outside:
        doubts.append(f"outside the training range in {listing(outside, 6)}")
    return doubts


def _weakness(skill: Mapping[str, Any]) -> list[str]:
    if not skill["beats_baselines"]:
        verdict = "worse" if skill.get("worse_than_baselines") else "no better"
        return [f"the model is {verdict} than the simple baselines (mean gain, baseline score)"]
    if skill.get("physiology_adds") is False:
        return ["the model is no better than the one without physiology (--model clinical)"]
    return []
