"""What a comparison of arms allows for beside the first score: sites, covariates and clusters."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from rehabflow.clinical.settings import Trial
from rehabflow.stats.outcomes import covariate_levels, encode
from rehabflow.study.since_stroke import DAYS, SINCE_STROKE, days_per_unit

Column = tuple[str, str]  # of a design: its covariate, and a level of that


@dataclass(frozen=True)
class Adjustment:
    """Everything is by participant."""

    sites: pd.Series | None = None
    covariates: Mapping[str, pd.DataFrame] = field(default_factory=dict)  # each as its numeric columns
    clusters: pd.Series | None = None
    has_time: bool = False

    @classmethod
    def of(cls, people: pd.DataFrame, trial: Trial, days: pd.Series, days_column: str | None = None) -> "Adjustment":
        """`days_column` holds the time since the stroke, whatever it is called."""
        covariates, has_time = {}, False
        for name in (name for name in trial.adjust_for if name != "site"):
            if name == DAYS and name not in people:
                covariates[name], has_time = log_days(days).to_frame(name), True
            elif (name == days_column or SINCE_STROKE.fullmatch(name)) and pd.api.types.is_numeric_dtype(people[name]):
                covariates[name], has_time = log_days(people[name] * (days_per_unit(name) or 1)).to_frame(name), True
            else:
                covariates[name] = encode(people, covariate_levels(people, [name]))
        sites = people.site.astype(object).fillna("") if "site" in people and trial.cluster != "site" else None
        return cls(sites, covariates, people[trial.cluster] if trial.cluster else None, has_time)

    def with_time(self, days: pd.Series) -> "Adjustment":
        return replace(self, covariates={**self.covariates, DAYS: log_days(days).to_frame(DAYS)}, has_time=True)

    def with_means_filled_in(self) -> "Adjustment":
        return replace(self, covariates={name: frame.fillna(frame.mean()) for name, frame in self.covariates.items()})

    def lacking(self) -> dict[str, list[str]]:
        """Participant -> the covariates and cluster that they lack."""
        known = {name: columns.notna().all(axis=1) for name, columns in self.covariates.items()}
        known |= {} if self.clusters is None else {str(self.clusters.name): self.clusters.notna()}
        lacking: dict[str, list[str]] = {}
        for name, is_known in known.items():
            for person in is_known.index[~is_known]:
                lacking.setdefault(person, []).append(name)
        return lacking

    def columns(self, people: pd.Index) -> dict[Column, pd.Series]:
        """Centred, so that the other terms are of the average patient."""
        frames = {} if self.sites is None else {"site": pd.get_dummies(self.sites[people], dtype=float)}
        frames |= {name: frame.loc[people] for name, frame in self.covariates.items()}
        return {
            (name, str(level)): values - values.mean()
            for name, frame in frames.items()
            for level, values in frame.items()
        }


def log_days(days: pd.Series) -> pd.Series:
    """Recovery slows with time, so a week matters more early on. The first day counts as 1."""
    return np.log(days.astype(float).clip(lower=1))


def widened(design: pd.DataFrame, columns: Mapping[Column, pd.Series]) -> tuple[pd.DataFrame, list[str]]:
    """With each column that the earlier ones do not determine; and the covariates that went in.

    A site that is a whole arm, for one, cannot be adjusted for.
    """
    names: list[str] = []
    for (name, level), values in columns.items():
        wider = design.assign(**{f"{name}: {level}": values})
        if np.linalg.matrix_rank(wider.assign(intercept=1.0).to_numpy(float)) == wider.shape[1] + 1:
            design, names = wider, [*names, name]
    return design, list(dict.fromkeys(names))
