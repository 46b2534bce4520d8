"""The fixed summaries of a matrix, which find an effect that is spread over its features."""

import pandas as pd

from rehabflow.core.feature_names import parse_feature, spell_feature

ENOUGH_SHARE = 0.8  # of the participants with `erd`, for `erd_db` to take its place


def preferred(matrix: pd.DataFrame) -> pd.DataFrame:
    """Without `erd` where the study has the same feature in decibels."""
    counts = matrix.count()
    replaced = []
    for name in (name for name in matrix if parse_feature(name).measure == "erd"):
        in_db = name.replace("erd_", "erd_db_", 1)
        if in_db in matrix:
            replaced.append(name if counts[in_db] >= ENOUGH_SHARE * counts[name] else in_db)
    return matrix.drop(columns=replaced)


def composites(matrix: pd.DataFrame) -> pd.DataFrame:
    """From `preferred` features. A column of the same name in the matrix stands as it is."""
    features = [parse_feature(name) for name in matrix if matrix[name].notna().any()]
    erd = [feature for feature in features if feature.measure in ("erd", "erd_db")]
    made = {}
    for band in sorted({feature.band for feature in erd}):
        own = [feature for feature in erd if feature.band == band]
        measure = "erd_db" if any(feature.measure == "erd_db" for feature in own) else "erd"
        sites = {feature.sites[0]: feature.name for feature in own if feature.measure == measure}
        made[f"erd_mean_{band}"] = _mean(matrix[list(sites.values())])
        if {"C_AH", "C_UH"} <= {*sites}:
            made[f"erd_laterality_{band}"] = matrix[sites["C_AH"]] - matrix[sites["C_UH"]]
    for role in ("AH", "UH"):
        if pairs := [feature.name for feature in features if (feature.measure, feature.role) == ("coh", role)]:
            made[f"coh_mean_{role}"] = _mean(matrix[pairs])
    if "mep_amplitude_AH" in matrix:
        made["mep_amplitude_AH"] = matrix.mep_amplitude_AH
    if forces := [name for name in ("grip", "pinch") if name in matrix and matrix[name].std() > 0]:
        made["strength"] = ((matrix[forces] - matrix[forces].mean()) / matrix[forces].std()).mean(axis=1)
    given = {
        name: matrix[spell_feature(name)].fillna(values)
        for name, values in made.items()
        if spell_feature(name) in matrix
    }
    return pd.DataFrame(made | given, matrix.index)


def _mean(columns: pd.DataFrame) -> pd.Series:
    """Sites differ in level, so someone who lacks one is compared with the others at the sites that they have."""
    return (columns - columns.mean()).mean(axis=1) + columns.mean().mean()
