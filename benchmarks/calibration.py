"""Do the checks hold their level, and find what is there? Simulated cohorts; prints Markdown tables."""

import argparse

import numpy as np
import pandas as pd
from evidence_power import power_table
from joblib import Parallel, delayed
from treatment_level import level_table

from rehabflow.association.cases import Cases
from rehabflow.association.families import checked_search
from rehabflow.core.randomness import generator
from rehabflow.pipeline.configuration import load_settings
from rehabflow.prognosis.evaluate import held_out
from rehabflow.prognosis.models import MODELS, Trainer

SETTINGS = load_settings(overrides={"association": {"permutations": 199}, "prognosis": {"trees": 200}})
SEARCHES = {"exhaustive": (11, False), "stepwise": (24, True)}  # features, and whether terms must be uncorrelated
NEW_PATIENTS = 50


def cohort(n: int, features: int, effect: float, *purpose: object) -> tuple[pd.DataFrame, pd.Series]:
    """Features that share a factor, as neighbouring electrodes do, and skewed gains, as in real trials."""
    rng = generator(SETTINGS.seed, n, features, effect, *purpose)
    x = pd.DataFrame(0.55 * rng.normal(size=(n, 1)) + 0.835 * rng.normal(size=(n, features))).add_prefix("x")
    return x, 5 * (effect * x.x1 + rng.gamma(2, size=n) / np.sqrt(2))


def one_search(method: str, n: int, effect: float, number: int) -> dict[str, object]:
    features, constrained = SEARCHES[method]
    x, gain = cohort(n, features, effect, number)
    settings = SETTINGS.association.model_copy(update={"search": method})
    row = checked_search(Cases(x, x[[]], gain, x.x0), constrained, settings, SETTINGS.validation, number)[
        "searches"
    ].iloc[0]
    passed = row.p_selection < 0.05
    shares = {"p < 0.05": row.p < 0.05, "p_selection < 0.05": passed, "and q2 > 0": passed and row.q2 > 0}
    return {"search": method, "n": n, "effect": effect, **shares, "x1 chosen": "x1" in str(row.terms).split("+")}


def one_coverage(n: int, number: int) -> pd.DataFrame:
    x, gain = cohort(n + NEW_PATIENTS, 12, 0.8, "coverage", number)
    x["x0"] = (25 + 5 * x.x0).clip(12, 36)
    gain = gain.clip(-x.x0, 66 - x.x0)
    trainer = Trainer(SETTINGS.scales["fma_ue"], True, SETTINGS.prognosis, SETTINGS.association, number)
    table = held_out(trainer, x, gain, [(np.arange(n), np.arange(n, len(x)))], "cv")[0]
    return table.assign(n=n, covered=table.gain.between(table.low, table.high))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--cohorts", type=int, default=400, help="cohorts with no effect; a quarter as many for the rest"
    )
    cohorts = parser.parse_args().cohorts
    print(level_table(1000), power_table(1000), sep="\n\n", end="\n\n")
    designs = [(10, 0.0, cohorts), (10, 0.8, cohorts // 4), (60, 0.8, cohorts // 4)]
    rows = Parallel(-1)(
        delayed(one_search)(method, n, effect, number)
        for method in SEARCHES
        for n, effect, count in designs
        for number in range(count)
    )
    groups = pd.DataFrame(rows).groupby(["search", "n", "effect"])
    print(
        (100 * groups.mean()).assign(cohorts=groups.size()).reset_index().to_markdown(index=False, floatfmt=".1f"),
        end="\n\n",
    )
    table = pd.concat(
        Parallel(-1)(delayed(one_coverage)(n, number) for n in (10, 60) for number in range(cohorts // 4))
    )
    coverage = 100 * table.pivot_table("covered", ["n", "level"], "model")[list(MODELS)]
    print(coverage.reset_index().to_markdown(index=False, floatfmt=".1f"))


if __name__ == "__main__":
    main()
