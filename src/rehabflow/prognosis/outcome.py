"""The prognosis of one outcome, from a study's tables to its scores and stored models."""

import json
from typing import Any, NamedTuple

import pandas as pd

from rehabflow.core.messages import stored
from rehabflow.core.notes import Note
from rehabflow.prognosis import messages
from rehabflow.prognosis.bounded import Bounded
from rehabflow.prognosis.columns import DAYS, TABLES
from rehabflow.prognosis.conformal import Errors
from rehabflow.prognosis.evaluate import held_out, site_folds
from rehabflow.prognosis.inputs import Context, context_columns, context_levels, days_for_phases, input_table
from rehabflow.prognosis.models import Trainer
from rehabflow.prognosis.scores import beats_clinical, score_predictions, score_strata
from rehabflow.prognosis.settings import Prognosis
from rehabflow.prognosis.stored import store_model, store_outcome
from rehabflow.stats.folds import random_splits, validation_folds
from rehabflow.stats.outcomes import covariate_levels, encode
from rehabflow.stats.settings import SearchRules
from rehabflow.study.settings import Scale, Validation
from rehabflow.tables import stack

WITH_FEATURES = ("ridge", "stepwise", "extra_trees")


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
    item = messages.PROGNOSIS_OF(outcome=name)
    no_gain = messages.NO_GAIN_AT(visit=settings.visit) if settings.visit else messages.NO_GAIN()
    notes = [Note(who, None, item, no_gain, "participant") for who in outcome.index[outcome.gain.isna()]]
    outcome = outcome.dropna().sort_index()
    features = baseline.reindex(outcome.index).dropna(axis="columns", how="all")
    if len(features.columns):
        unmeasured = features.index[features.isna().all(axis=1)]
        measured = len(outcome) - len(unmeasured)
        # With covariates there is a model without the features, which is not worth half of the participants.
        needed = max(settings.min_participants, len(outcome) / 2 if settings.covariates else 0)
        if len(unmeasured) and measured < needed:
            reason = messages.RARE_FEATURES(measured=measured, total=len(outcome), features=list(features))
            notes.append(Note(None, None, item, reason, "feature"))
            features = features[[]]
        else:
            reason = messages.NO_FEATURES()
            notes += [Note(who, None, item, reason, "participant") for who in unmeasured]
            outcome = outcome.drop(index=unmeasured)
    if len(outcome) < settings.min_participants or outcome.gain.nunique() < 2:
        reason = messages.NO_MODEL(needed=settings.min_participants, found=len(outcome))
        empty = {table: pd.DataFrame(columns=columns) for table, columns in TABLES.items()}
        return Result(empty, None, [*notes, Note(None, None, item, reason, "analysis")])

    levels = covariate_levels(people, [column for column in settings.covariates if column != "baseline_score"])
    context = context_levels(people.reindex(outcome.index), settings.covariates)
    inputs = input_table(outcome.baseline_score, people, levels, features, settings.days, context)
    if settings.days:
        reason = messages.DAYS_MISSING(column=settings.days)
        notes += [Note(who, None, item, reason, "warning") for who in inputs.index[inputs[DAYS].isna()]]
    use_baseline = bool(settings.covariates) or features.columns.empty
    n_covariates, n_context = encode(people, levels).shape[1], sum(map(len, context.values()))
    trainer = Trainer(scale, use_baseline, settings, search, seed, n_covariates, n_context)
    tables = _evaluated(trainer, inputs, outcome.gain, people.reindex(inputs.index), validation, context)
    scores, cv = tables["scores"], tables["predictions"].query("scheme == 'cv'")
    reads_features = scores.model.isin(WITH_FEATURES) & (scores.scheme != "splits") & (len(features.columns) > 0)
    scores["physiology_adds"] = beats_clinical(scores).astype(object).where(reads_features)

    skill, models = scores[scores.scheme == "cv"].set_index("model"), {}
    for model, rows in cv.groupby("model", sort=False):
        fitted = trainer.fit(model, inputs.to_numpy(), outcome.gain.to_numpy())
        errors = Errors.of(rows.predicted.to_numpy(), rows.gain.to_numpy())
        models[model] = store_model(fitted, errors, skill.loc[model].to_dict())
        if model == "bounded" and isinstance(fitted.model, Bounded):
            equation = fitted.model.equation()
            scores.loc[scores.model == model, "equation"] = str(equation)
            scores.loc[scores.model == model, "equation_message"] = json.dumps(stored(equation))
    stored_outcome = store_outcome(scale, inputs, levels, context, list(features.columns), settings, models)
    shaped = {table: frame.assign(outcome=name).reindex(columns=TABLES[table]) for table, frame in tables.items()}
    return Result(shaped, stored_outcome, notes)


def _evaluated(
    trainer: Trainer,
    inputs: pd.DataFrame,
    gain: pd.Series,
    people: pd.DataFrame,
    validation: Validation,
    context: Context,
) -> dict[str, pd.DataFrame]:
    settings, seed, sites = trainer.settings, trainer.seed, people.reindex(columns=["site"]).site
    schemes = {
        "cv": validation_folds(len(inputs), validation, seed),
        "splits": random_splits(len(inputs), settings.splits, settings.test_share, seed),
        "sites": site_folds(sites, settings.min_participants),
    }
    results = {}
    for scheme, folds in schemes.items():
        unknown = context_columns("site", context) if scheme == "sites" else []  # as for a patient of a new site
        if folds:
            results[scheme] = held_out(trainer, inputs, gain, folds, scheme, unknown=unknown)
    predictions = stack(part for part, _ in results.values())
    shares = results["splits"][1].sort_values(ascending=False, kind="stable")
    return {
        "scores": stack(
            score_predictions(part, trainer.scale.mcid, settings.bootstraps, seed) for part, _ in results.values()
        ),
        "predictions": predictions,
        "frequencies": shares.rename_axis("feature").reset_index(name="split_share"),
        "strata": score_strata(predictions, trainer.scale, days_for_phases(people, settings), sites),
    }
