"""The corrected tests: across people, and corrected across schemes or channel pairs."""

from itertools import combinations

import pandas as pd

from rehabflow.stats.people import across_people, pearson, slope
from rehabflow.tables import stack

KEYS = ["measure", "condition", "pair"]


def _slopes(table: pd.DataFrame, column: str, keys: list[str]) -> pd.DataFrame:
    groups = table.set_index("step").groupby(["participant_id", *keys], sort=False)[column]
    return pd.DataFrame([(*own, slope(values)) for own, values in groups], columns=["participant_id", *keys, "effect"])


def group_tests(accuracy: pd.DataFrame, coherence: pd.DataFrame) -> pd.DataFrame:
    """Learning under each scheme, the differences between schemes, and the trend in each pair's coherence."""
    means = accuracy.groupby(["participant_id", "condition"]).accuracy.mean().unstack()
    gaps = [
        pd.DataFrame({"condition": f"{a} - {b}", "effect": means[a] - means[b]})
        for a, b in combinations(means.columns, 2)
    ]
    tests = {
        "accuracy_slope": across_people(_slopes(accuracy, "accuracy", ["condition"]), ["condition"]),
        "scheme_difference": across_people(
            stack([pd.DataFrame(columns=["condition", "effect"]), *gaps]), ["condition"]
        ),
        "coherence_slope": across_people(_slopes(coherence, "ercoh_all", ["condition", "pair"]), ["condition", "pair"]),
    }
    return stack([pd.DataFrame(columns=KEYS), *(table.assign(measure=name) for name, table in tests.items())])


def predictor_tests(predictors: pd.DataFrame, excluded: list[str]) -> pd.DataFrame:
    samples = {"all": predictors} | (
        {"without excluded": predictors[~predictors.participant_id.isin(excluded)]} if excluded else {}
    )
    return pd.DataFrame(
        {"measure": name, "sample": sample} | pearson(own[name], own.accuracy)
        for sample, own in samples.items()
        for name in ("pp", "engagement")
    )
