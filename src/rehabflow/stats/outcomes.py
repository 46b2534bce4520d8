"""What the models predict, and the covariates that they may use."""

from collections.abc import Mapping, Sequence

import pandas as pd

Periods = Sequence[tuple[str, str]]  # the first and last visit of each period of a crossover


def visit_scores(clinical: pd.DataFrame, scale: str, visits: Sequence[str]) -> pd.DataFrame:
    """Participants x visits."""
    wide = clinical.reindex(columns=["participant_id", "visit", scale]).pivot(
        index="participant_id", columns="visit", values=scale
    )
    return wide.reindex(columns=visits).astype(float)


def score_change(start: pd.Series, end: pd.Series) -> pd.Series:
    """Rounded, so that equal changes on a decimal scale stay equal: 0.3 - 0.2 is not 0.2 - 0.1 in floating point."""
    return (end - start).round(9)


def gains(
    clinical: pd.DataFrame,
    participants: pd.DataFrame,
    scale: str,
    visits: Sequence[str],
    matrix: str = "change",
    periods: Periods = (),
) -> pd.DataFrame:
    """`baseline_score` and `gain`, by participant: last visit minus first.

    For slope and therapy in a crossover it is the gain over the period of A: the first for AB, the second for BA.
    """
    people = participants.set_index("participant_id").sort_index()
    scores = visit_scores(clinical, scale, visits).reindex(people.index)
    start, end = scores[visits[0]], scores[visits[-1]]
    for sequence, (first, last) in zip(["AB", "BA"], periods if matrix in ("slope", "therapy") else (), strict=False):
        in_sequence = people.sequence == sequence
        start, end = start.mask(in_sequence, scores[first]), end.mask(in_sequence, scores[last])
    return pd.DataFrame({"baseline_score": start, "gain": score_change(start, end)})


def covariate_levels(people: pd.DataFrame, names: Sequence[str]) -> dict[str, list[str] | None]:
    """The categories of each covariate; None for a numeric one."""
    return {
        name: None if pd.api.types.is_numeric_dtype(people[name]) else sorted(people[name].dropna().unique())
        for name in names
    }


def encode(people: pd.DataFrame, levels: Mapping[str, Sequence[str] | None]) -> pd.DataFrame:
    """Numbers as they are, and a 0/1 column for each category after the first. An unknown category is missing."""
    columns = {}
    for name, categories in levels.items():
        if categories is None:
            columns[name] = people[name].astype(float)
        for level in (categories or [])[1:]:
            columns[f"{name}={level}"] = (
                (people[name] == level).astype(float).where(people[name].isin(categories or []))
            )
    return pd.DataFrame(columns, index=people.index)
