"""The corrected tests: across people, and corrected across schemes or channel pairs."""

from itertools import combinations

import pandas as pd

from rehabflow.feedback.sources import of_one_source
from rehabflow.stats.people import across_people, difference, pearson, slope, tests_table
from rehabflow.tables import stack

KEYS = ["measure", "condition", "pair"]


def _slopes(table: pd.DataFrame, column: str, keys: list[str]) -> pd.DataFrame:
    groups = table.set_index("step").groupby(["participant_id", *keys], sort=False)[column]
    return pd.DataFrame(
        [(*group, slope(values)) for group, values in groups], columns=["participant_id", *keys, "effect"]
    )


def _between_schemes(effects: pd.DataFrame) -> pd.DataFrame:
    people = effects.pivot_table("effect", "participant_id", "condition") if len(effects) else pd.DataFrame()
    rows = [{"condition": f"{a} - {b}"} | difference(people[a], people[b]) for a, b in combinations(people, 2)]
    return tests_table(rows, ["condition"]).assign(design=[row.get("design") for row in rows])


def group_tests(accuracy: pd.DataFrame, coherence: pd.DataFrame) -> pd.DataFrame:
    """Learning under each scheme, the differences between schemes, and the trend in each pair's coherence."""
    accuracy = of_one_source(accuracy)
    learning = _slopes(accuracy, "accuracy", ["condition"])
    tests = {
        "accuracy_slope": across_people(learning, ["condition"]),
        "scheme_difference": _between_schemes(accuracy.assign(effect=accuracy.accuracy)),
        "learning_difference": _between_schemes(learning),
        "coherence_slope": across_people(_slopes(coherence, "ercoh_all", ["condition", "pair"]), ["condition", "pair"]),
    }
    return stack([pd.DataFrame(columns=KEYS), *(table.assign(measure=name) for name, table in tests.items())])


def predictor_tests(predictors: pd.DataFrame, excluded: list[str]) -> pd.DataFrame:
    predictors = of_one_source(predictors)
    samples = {"all": predictors}
    if excluded:
        samples["without excluded"] = predictors[~predictors.participant_id.isin(excluded)]
    return pd.DataFrame(
        {"measure": name, "sample": sample} | pearson(people[name], people.accuracy)
        for sample, people in samples.items()
        for name in ("pp", "engagement")
    )
