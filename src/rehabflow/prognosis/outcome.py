"""The prognosis of one outcome, from a study's tables to its scores and stored models."""

from typing import Any, NamedTuple

import pandas as pd

from rehabflow.core.errors import listing
from rehabflow.core.notes import Note
from rehabflow.prognosis.columns import TABLES
from rehabflow.prognosis.evaluate import held_out, score_predictions
from rehabflow.prognosis.inputs import input_table, prognostic_features
from rehabflow.prognosis.models import MODELS, Trainer
from rehabflow.prognosis.settings import Prognosis
from rehabflow.prognosis.stored import store_model, store_outcome
from rehabflow.stats.folds import random_splits, validation_folds
from rehabflow.stats.outcomes import covariate_levels
from rehabflow.stats.settings import SearchRules
from rehabflow.study.settings import Scale, Validation
from rehabflow.tables import stack


class Result(NamedTuple):
    tables: dict[str, pd.DataFrame]
    stored: dict[str, Any] | None
    notes: list[Note]


def prognosis_of(
    name: str,
    scale: Scale,
    outcome: pd.DataFrame,
    people: pd.DataFrame,
    baseline: pd.DataFrame,
    settings: Prognosis,
    search: SearchRules,
    validation: Validation,
    seed: int,
) -> Result:
    """The frames are indexed by participant; `outcome` is from `gains`, and `baseline` may have no columns."""
    item = f"prognosis of {name}"
    notes = [
        Note(who, None, item, "Left out: the first or last score is missing.", "participant")
        for who in outcome.index[outcome.gain.isna()]
    ]
    outcome = outcome.dropna().sort_index()
    features = baseline.reindex(outcome.index)
    features = features[prognostic_features(features)]
    if len(features.columns):
        unmeasured = features.index[features.isna().all(axis=1)]
        measured = len(outcome) - len(unmeasured)
        if len(unmeasured) and measured < max(settings.min_participants, len(outcome) / 2 * bool(settings.covariates)):
            reason = f"Left out, as only {measured} of {len(outcome)} participants have any: {listing(features, 8)}."
            notes.append(Note(None, None, item, reason, "feature"))
            features = features[[]]
        else:
            reason = "Left out: no baseline feature was measured."
            notes += [Note(who, None, item, reason, "participant") for who in unmeasured]
            outcome = outcome.drop(index=unmeasured)
    if len(outcome) < settings.min_participants or outcome.gain.nunique() < 2:
        reason = (
            f"No model: it needs {settings.min_participants} participants whose gains are not all the same, and has"
            f" {len(outcome)}."
        )
        empty = {table: pd.DataFrame(columns=columns) for table, columns in TABLES.items()}
        return Result(empty, None, [*notes, Note(None, None, item, reason, "analysis")])

    levels = covariate_levels(people, [column for column in settings.covariates if column != "baseline_score"])
    inputs = input_table(outcome.baseline_score, people, levels, features)
    trainer = Trainer(scale, bool(settings.covariates) or features.columns.empty, settings, search, seed)
    cv, _ = held_out(trainer, inputs, outcome.gain, validation_folds(len(inputs), validation, seed), "cv")
    splits, shares = held_out(
        trainer, inputs, outcome.gain, random_splits(len(inputs), settings.splits, settings.test_share, seed), "splits"
    )
    scores = [score_predictions(part, scale.mcid, settings.bootstraps, seed) for part in (cv, splits)]
    frequencies = (
        shares.sort_values(ascending=False, kind="stable").rename_axis("feature").reset_index(name="split_share")
    )
    tables = {"scores": stack(scores), "predictions": stack([cv, splits]), "frequencies": frequencies}

    x, y = inputs.to_numpy(), outcome.gain.to_numpy()
    skill = scores[0].set_index("model")
    models = {
        model: store_model(
            trainer.fit(model, x, y), (cv.predicted - cv.gain)[cv.model == model].to_numpy(), skill.loc[model].to_dict()
        )
        for model in MODELS
    }
    stored = store_outcome(scale, inputs, levels, list(features.columns), settings.interval_level, models)
    return Result({table: frame.assign(outcome=name)[TABLES[table]] for table, frame in tables.items()}, stored, notes)
