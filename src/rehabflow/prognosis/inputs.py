"""The table that the models read, the same for fitting and for new patients."""

from collections.abc import Mapping, Sequence

import pandas as pd

from rehabflow.core.feature_names import CORE, parse_feature
from rehabflow.stats.outcomes import encode

Levels = Mapping[str, Sequence[str] | None]


def prognostic_features(baseline: pd.DataFrame) -> list[str]:
    """The published set, the presence of a MEP, and any feature of the study's own."""
    wanted = (*CORE, "mep_present" if "mep_present_AH" in baseline else "mep_status", "other")
    return [name for name in baseline if parse_feature(name).measure in wanted and baseline[name].notna().any()]


def input_table(score: pd.Series, people: pd.DataFrame, levels: Levels, features: pd.DataFrame) -> pd.DataFrame:
    """By participant: the baseline score first, then covariates and features."""
    return score.to_frame("baseline_score").join(encode(people, levels)).join(features).astype(float)
