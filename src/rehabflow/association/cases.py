"""Who and what enters a search. The rule looks at what is missing, never at the outcome's values."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from rehabflow.association import messages
from rehabflow.association.settings import Association
from rehabflow.core.catalogue import Catalogue
from rehabflow.core.notes import Note


class Cases(NamedTuple):
    """Complete rows, sorted by participant."""

    x: pd.DataFrame
    covariates: pd.DataFrame
    gain: pd.Series
    baseline_score: pd.Series


def complete_cases(
    features: pd.DataFrame,
    covariates: pd.DataFrame,
    outcome: pd.DataFrame,
    settings: Association,
    catalogue: Catalogue,
    item: str,
) -> tuple[Cases | None, list[Note]]:
    """In order, drop: people with no feature, features that many lack, people who still lack one, constants."""
    x = features.reindex(outcome.dropna().index.intersection(covariates.dropna().index)).sort_index()
    absent = x.index[x.isna().all(axis=1)]
    x = x.drop(index=absent)
    undefined = _undefined_without_response(x, catalogue)
    x = x.drop(columns=undefined)
    sparse = x.columns[x.isna().mean() > settings.max_missing_share]
    x = x.drop(columns=sparse)
    partial = x.index[x.isna().any(axis=1)]
    x = x.drop(index=partial)
    constant = x.columns[x.nunique() < 2]
    x = x.drop(columns=constant)

    notes = [Note(person, None, item, messages.NO_FEATURES(), "participant") for person in absent]
    notes += [Note(person, None, item, messages.SOME_FEATURES_MISSING(), "participant") for person in partial]
    for names, why in [
        (undefined, messages.UNDEFINED_WITHOUT_MEP(names=list(undefined))),
        (sparse, messages.OFTEN_MISSING(share=settings.max_missing_share, names=list(sparse))),
        (constant, messages.CONSTANT(names=list(constant))),
    ]:
        if len(names) and len(x):
            notes.append(Note(None, None, item, why, "feature"))

    gain, fixed = outcome.gain[x.index], _independent(covariates.loc[x.index])
    needed = settings.min_participants + fixed.shape[1]
    if len(x) < needed:
        fault = messages.TOO_FEW_COMPLETE(needed=needed, found=len(x))
    elif x.empty:
        fault = messages.NO_FEATURE_VARIES()
    elif gain.nunique() < 2:
        fault = messages.SAME_GAIN()
    else:
        return Cases(x, fixed, gain, outcome.baseline_score[x.index]), notes
    return None, [*notes, Note(None, None, item, fault, "analysis")]


def _undefined_without_response(x: pd.DataFrame, catalogue: Catalogue) -> pd.Index:
    """Measures, such as a latency, that someone lacks although that side was measured.

    Those are the people with no MEP. Leaving them out instead would hide the best-known marker of a poor recovery.
    """
    measures = [catalogue[name] for name in x]
    names = []
    for measure in (measure for measure in measures if measure.kind.needs_response):
        side = [
            other.name for other in measures if (other.kind.table, other.role) == (measure.kind.table, measure.role)
        ]
        if (x[measure.name].isna() & x[side].notna().any(axis=1)).any():
            names.append(measure.name)
    return pd.Index(names)


def _independent(covariates: pd.DataFrame) -> pd.DataFrame:
    """Without those that the earlier ones already determine: adjusting for them again changes nothing."""
    centred = covariates - covariates.mean()
    kept: list[str] = []
    for name in covariates if len(covariates) else []:
        if np.linalg.matrix_rank(centred[[*kept, name]].to_numpy()) > len(kept):
            kept.append(name)
    return covariates[kept]
