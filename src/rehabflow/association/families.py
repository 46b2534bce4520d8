"""Each search, with the checks that say whether its model would survive new patients."""

from collections import Counter
from typing import Any

import numpy as np
import pandas as pd

from rehabflow.association import messages
from rehabflow.association.cases import Cases, complete_cases
from rehabflow.association.columns import TABLES
from rehabflow.association.settings import Association
from rehabflow.core.catalogue import Catalogue
from rehabflow.core.kinds import SEARCH
from rehabflow.core.notes import Note
from rehabflow.core.randomness import generator
from rehabflow.stats.folds import Fold, q_squared, validation_folds
from rehabflow.stats.ols import fit_ols, term_table
from rehabflow.stats.search import Search, least_squares, uncorrelated
from rehabflow.study.settings import Validation
from rehabflow.tables import stack


def search_families(
    matrix: str,
    scale: str,
    features: pd.DataFrame,
    covariates: pd.DataFrame,
    outcome: pd.DataFrame,
    settings: Association,
    validation: Validation,
    seed: int,
    catalogue: Catalogue,
) -> tuple[dict[str, pd.DataFrame], list[Note]]:
    """One search for each family of a matrix. The frames are indexed by participant; `outcome` is from `gains`."""
    parts: dict[str, list[pd.DataFrame]] = {name: [pd.DataFrame(columns=columns)] for name, columns in TABLES.items()}
    matrix_name = messages.MATRICES[matrix]()
    item = messages.SEARCHES(matrix=matrix_name, scale=scale)
    notes = [
        Note(name, None, item, messages.SCORE_MISSING(), "participant") for name in outcome.index[outcome.gain.isna()]
    ]
    notes += [
        Note(name, None, item, messages.COVARIATE_MISSING(), "participant")
        for name in covariates.index[covariates.isna().any(axis=1) & outcome.gain.notna()]
    ]
    for family, names in catalogue.families(features.columns).items():
        if family not in settings.families:  # one that is asked for by name is searched whole
            names = [] if settings.families else catalogue.taken_by(SEARCH, names)
        if not names:
            continue
        search = messages.SEARCH(matrix=matrix_name, family=messages.family_name(family), scale=scale)
        cases, left_out = complete_cases(features[names], covariates, outcome, settings, catalogue, search)
        notes += left_out
        if cases:
            tables = checked_search(cases, catalogue.family(family)[0].uncorrelated, settings, validation, seed)
            for name, table in tables.items():
                parts[name].append(table.assign(matrix=matrix, family=family, outcome=scale))
    return {name: stack(tables)[TABLES[name]] for name, tables in parts.items()}, notes


def checked_search(
    cases: Cases, constrained: bool, settings: Association, validation: Validation, seed: int
) -> dict[str, pd.DataFrame]:
    x, z, y = (frame.to_numpy(float) for frame in (cases.x, cases.covariates, cases.gain))
    search = Search(x, z, constrained, settings)
    method = search.method()
    repeatable = settings.search != "exhaustive" or not search.has_more_subsets_than(settings.max_shuffled_subsets)
    shuffles = settings.permutations if repeatable else 0
    orders = generator(seed, "shuffles").permuted(np.tile(np.arange(len(y)), (shuffles, 1)), axis=1)
    found = search.run(y, method, orders if shuffles else None)
    names = list(cases.x.columns[list(found.terms)])
    fit = fit_ols(cases.x[names].join(cases.covariates), cases.gain)

    folds = validation_folds(len(y), validation, seed) if repeatable else []
    (held_out, of_covariates, of_mean), chosen = _held_out(cases, folds, constrained, method, settings)
    row = {
        "search": method,
        "n": len(y),
        "terms": "+".join(names) or None,
        "r2": fit.rsquared,
        "adj_r2": fit.rsquared_adj,
        "p": found.p,
        "q2": q_squared(y, held_out, of_mean),
        "q2_covariates": q_squared(y, of_covariates, of_mean) if z.size else None,
        "q2_added": q_squared(y, held_out, of_covariates),
        "q2_without": None,
        "rests_on": None,
        "n_features": x.shape[1],
        "adjusted_for": "+".join(cases.covariates) or None,
        **_influence(fit, cases, names),
    }
    if shuffles:
        row["p_selection"] = (1 + np.sum(found.shuffled_p <= found.p * (1 + 1e-7))) / (1 + shuffles)
        row["shuffles_significant"] = np.mean(found.shuffled_p < settings.alpha)
    if names and row.get("p_selection", 1) < settings.alpha and len(y) > settings.min_participants + z.shape[1]:
        row |= _rests_on(cases, fit, constrained, method, settings, validation, seed)
    stability = [
        (name, name in names, chosen[name] / len(folds))
        for name in cases.x
        if folds and (name in names or chosen[name])
    ]
    return {
        "searches": pd.DataFrame([row]),
        "terms": term_table(fit),
        "stability": pd.DataFrame(stability, columns=["feature", "chosen", "fold_share"]),
        "fits": pd.DataFrame(
            {"participant_id": cases.x.index, "gain": y, "fitted": fit.fittedvalues.to_numpy(), "held_out": held_out}
        ),
        "shuffles": pd.DataFrame({"shuffled_p": found.shuffled_p}),
    }


def _held_out(
    cases: Cases, folds: list[Fold], constrained: bool, method: str, settings: Association
) -> tuple[np.ndarray, Counter[str]]:
    """Predictions by the search, by the covariates alone and by the mean; and how often each feature was chosen."""
    x, z, y = (frame.to_numpy(float) for frame in (cases.x, cases.covariates, cases.gain))
    predictions = np.full((3, len(y)), np.nan)
    chosen: Counter[str] = Counter()
    for train, test in folds:
        terms = list(Search(x[train], z[train], constrained, settings).run(y[train], method).terms)
        chosen.update(cases.x.columns[terms])
        for predicted, design in zip(predictions, [np.hstack([x[:, terms], z]), z, z[:, :0]], strict=True):
            intercept, weights = least_squares(design[train], y[train])
            predicted[test] = intercept + design[test] @ weights
    return predictions, chosen


def _rests_on(
    cases: Cases, fit: Any, constrained: bool, method: str, settings: Association, validation: Validation, seed: int
) -> dict[str, object]:
    """Whose absence lowers the held-out skill most, of those who move the fit most and the one with the oddest gain."""
    with np.errstate(divide="ignore", invalid="ignore"):
        distances = pd.Series(np.asarray(fit.get_influence().cooks_distance[0]), cases.x.index).fillna(np.inf)
    skills = {}
    for person in dict.fromkeys([(cases.gain - cases.gain.mean()).abs().idxmax(), *distances.nlargest(2).index]):
        rest = Cases(*(frame.drop(index=person) for frame in cases))
        (predicted, plain, _), _ = _held_out(
            rest, validation_folds(len(rest.x), validation, seed), constrained, method, settings
        )
        skills[person] = q_squared(rest.gain.to_numpy(float), predicted, plain)
    person = min(skills, key=skills.__getitem__)
    return {"rests_on": person, "q2_without": skills[person]}


def _influence(fit: Any, cases: Cases, names: list[str]) -> dict[str, object]:
    if not names:
        return {}
    influence = fit.get_influence()
    with np.errstate(divide="ignore", invalid="ignore"):
        distance = influence.cooks_distance[0]
    # Someone who alone decides a coefficient has a leverage of 1, and no finite distance.
    alone = influence.hat_matrix_diag > 1 - 1e-9
    top = int(np.argmax(np.where(alone, np.inf, np.nan_to_num(distance))))
    apart = uncorrelated(np.column_stack([cases.baseline_score, cases.x[names]]), 0.05)[0, 1:]
    return {
        "most_influential": cases.x.index[top],
        "cooks_distance": None if alone[top] else distance[top],
        "baseline_correlated": "+".join(name for name, free in zip(names, apart, strict=True) if not free) or None,
    }
