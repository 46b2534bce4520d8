import numpy as np
import pandas as pd
import pytest
from scipy import stats
from statsmodels.stats.power import TTestIndPower

from rehabflow.cli import main
from rehabflow.stats import power
from rehabflow.stats.overlap import profiles, same_people


def test_published_sizes(capsys):
    assert main(["plan", "--r", "0.62", "--d", "0.5", "--rho", "0.5", "--parameters", "25", "--r2", "0.2"]) == 0
    printed = capsys.readouterr().out
    assert all(
        text in printed for text in ("takes 18 patients", "takes 64 patients an arm, or 49", "take 918 patients")
    )
    assert main(["plan", "--r", "1.2"]) == main(["plan", "--rho", "0.5"]) == main(["plan"]) == 1


@pytest.mark.parametrize("d", [0.2, 0.8, 2])
def test_arms_are_statsmodels(d):
    assert power.for_each_arm(d, 0.01, 0.9) == np.ceil(TTestIndPower().solve_power(d, alpha=0.01, power=0.9))


def test_simulations_at_those_sizes_reach_the_power():
    rng = np.random.default_rng(0)
    x, other = rng.normal(size=(2, 5000, power.for_correlation(0.62, 0.05, 0.8)))
    assert 0.79 < np.mean(stats.pearsonr(x, 0.62 * x + np.sqrt(1 - 0.62**2) * other, axis=1).pvalue < 0.05) < 0.85
    n, found = power.for_each_arm(0.5, 0.05, 0.8, 0.7), 0
    for before, other in rng.normal(size=(3000, 2, 2 * n)):
        design = np.column_stack([np.repeat([0, 1], n), before, np.ones(2 * n)])
        fit, (squares,), *_ = np.linalg.lstsq(design, design @ [0.5, 0.7, 0] + np.sqrt(0.51) * other)
        found += fit[0] / np.sqrt(squares / (2 * n - 3) * np.linalg.inv(design.T @ design)[0, 0]) > stats.t.isf(
            0.025, 2 * n - 3
        )
    assert 0.78 < found / 3000 < 0.85


def test_only_the_same_patient_matches():
    def site(seed):
        rng, names = np.random.default_rng(seed), [f"R{number}" for number in range(60)]
        start = rng.choice([0, 0, *range(50)], 60)
        scores = [
            pd.DataFrame(
                {
                    "participant_id": names,
                    "visit": visit,
                    "arat": start + (start > 0) * rng.integers(0, 5 * visit + 1, 60),
                }
            )
            for visit in range(3)
        ]
        features = {"change": pd.DataFrame(rng.normal(size=(60, 3))).add_prefix("x").assign(participant_id=names)}
        return profiles(
            pd.DataFrame({"participant_id": names, "age": rng.integers(50, 80, 60)}), pd.concat(scores), features
        )

    for seed in range(10):
        first, second = site(seed), site(100 + seed)
        second.loc["R5"] = first.loc["R9"]
        assert same_people(first, second) == {"R5": "R9"}
        second.loc["R5", "age"] = "99"
        assert same_people(first, second) == {"R5": "R9"}
