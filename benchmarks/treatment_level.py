"""How often arms that were drawn at random are called different. docs/trials.md has the method."""

import argparse
from contextlib import suppress
from itertools import product

import numpy as np
import pandas as pd
from joblib import Parallel, delayed
from scipy import stats

from rehabflow.clinical.models import mixed_model, mmrm
from rehabflow.core.errors import Skipped
from rehabflow.core.randomness import generator


def trial(n: int, visits: int, drop_outs: bool, rng: np.random.Generator) -> tuple[pd.DataFrame, pd.Series]:
    """Skewed rates of recovery fan out under a ceiling. Those who gain least are the likeliest to leave."""
    start, rate = rng.uniform(8, 45, n), rng.gamma(1.5, 2.5, n)
    scores = (start[:, None] + np.outer(rate, np.arange(visits)) + rng.normal(0, 1.5, (n, visits))).round().clip(0, 66)
    for visit in range(2, visits) if drop_outs else []:
        gain = (scores[:, visit - 1] - scores[:, 0]) / (visit - 1)
        scores[np.isnan(gain) | (rng.random(n) < np.where(gain < 3, 0.3, 0.05)), visit] = np.nan
    return pd.DataFrame(scores).add_prefix("v"), pd.Series(rng.permutation(np.resize(["control", "treated"], n)))


def false_claims(n: int, visits: int, trials: int) -> dict[str, float]:
    row = {"patients": n, "visits": visits}
    for name, drop_outs in [("mixed", False), ("mmrm", False), ("mmrm, drop-outs", True)]:
        claims = 0
        for number in range(trials):
            scores, group = trial(n, visits, drop_outs, generator(0, n, visits, number))
            with suppress(Skipped):
                last = (mixed_model(scores, group, []) if name == "mixed" else mmrm(scores, group, "control", []))[-1]
                claims += (
                    last.visit == scores.columns[-1] and 2 * stats.t.sf(abs(last.estimate / last.se), last.df) < 0.05
                )
        row[name] = 100 * claims / trials
    return row


def level_table(trials: int) -> str:
    rows = Parallel(-1)(delayed(false_claims)(n, visits, trials) for n, visits in product([10, 20, 40], [3, 4]))
    return pd.DataFrame(rows).to_markdown(index=False)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=1000)
    print(level_table(parser.parse_args().trials))
