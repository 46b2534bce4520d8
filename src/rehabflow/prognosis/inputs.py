"""The table that the models read, the same for fitting and for new patients."""

from collections.abc import Mapping, Sequence

import pandas as pd

from rehabflow.core.catalogue import Catalogue
from rehabflow.core.feature_names import fill
from rehabflow.core.kinds import PROGNOSIS
from rehabflow.prognosis.columns import DAYS
from rehabflow.prognosis.settings import Prognosis
from rehabflow.stats.outcomes import encode
from rehabflow.study.since_stroke import SINCE_STROKE, days_per_unit

Levels = Mapping[str, Sequence[str] | None]
Context = Mapping[str, Sequence[str]]


def prognostic_features(baseline: pd.DataFrame, catalogue: Catalogue) -> list[str]:
    """Those that are declared for prognosis, and their stand-ins where the study lacks them."""
    names = []
    for name in baseline:
        kind, parts = catalogue[name].kind, catalogue[name].parts
        stands_in = kind.stands_in_for and fill(kind.stands_in_for, parts) not in baseline
        if PROGNOSIS in kind.models or stands_in:
            names.append(name)
    return names


def context_levels(people: pd.DataFrame, covariates: Sequence[str]) -> dict[str, list[str]]:
    """The sites and the parallel arms, which only `clinical` reads, unless they are covariates already."""
    is_crossover = "sequence" in people and people.sequence.notna().any()
    levels = {}
    for name in ["site"] if is_crossover else ["site", "group"]:
        if name in people and name not in covariates and people[name].nunique() > 1:
            levels[name] = sorted(people[name].dropna().astype(str).unique())
    return levels


def context_columns(name: str, context: Context) -> list[str]:
    return [f"{name}={level}" for level in context.get(name, [])]


def input_table(
    score: pd.Series,
    people: pd.DataFrame,
    levels: Levels,
    features: pd.DataFrame,
    days: str | None,
    context: Context,
) -> pd.DataFrame:
    """By participant: the baseline score, then covariates, features, site and arm, and the days since the stroke."""
    table = score.to_frame("baseline_score").join(encode(people, levels)).join(features).astype(float)
    for name, known in context.items():
        values = people.reindex(index=table.index, columns=[name])[name].dropna().astype(str)
        for column, level in zip(context_columns(name, context), known, strict=True):
            table[column] = (values[values.isin(known)] == level).astype(float)
    return table.assign(**{DAYS: in_days(people, days)}) if days else table


def in_days(people: pd.DataFrame, column: str) -> pd.Series:
    return people[column].astype(float) * (days_per_unit(column) or 1)


def days_for_phases(people: pd.DataFrame, settings: Prognosis) -> pd.Series:
    """From `prognosis.days`, or else from a covariate whose name says what it is, and in which unit."""
    timed = [name for name in settings.covariates if SINCE_STROKE.fullmatch(name) and days_per_unit(name)]
    column = settings.days or next((name for name in timed if pd.api.types.is_numeric_dtype(people[name])), None)
    return in_days(people, column) if column else pd.Series(dtype=float)
