import re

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


def test_a_precise_mean_can_decide_the_size(capsys):
    model = ["plan", "--parameters", "25", "--r2", "0.2"]
    assert main([*model, "--mean", "1.9", "--sd", "0.6"]) == 0 and "take 918 patients" in capsys.readouterr().out
    n = power.for_precise_mean(25, 0.2, 4, 9)
    margins = [stats.t.interval(0.95, size - 26, scale=np.sqrt(0.8 * 81 / size))[1] for size in (n, n - 1)]
    assert margins[0] <= 0.4 < margins[1]
    assert main([*model, "--mean", "4", "--sd", "9"]) == 0 and f"take {n} patients" in capsys.readouterr().out
    assert main([*model, "--mean", "4"]) == main([*model, "--mean", "0", "--sd", "9"]) == 1


@pytest.mark.parametrize(
    ("lasts", "first", "weights"), [(True, [0, 1, 1], [-1, 2, -1]), (False, [0, 1, 0], [0, 1, -1])]
)
def test_simulated_crossovers_reach_the_power(lasts, first, weights, capsys):
    n, rng = power.for_crossover(0.5, 0.05, 0.8, 0.6, lasts), np.random.default_rng(0)
    ab, ba = rng.multivariate_normal(np.zeros(3), 0.6 + 0.4 * np.eye(3), (2, 4000, n // 2))
    ab, ba = ab + 0.5 * np.array(first), ba + 0.5 * np.array([0, 0, 1])
    assert 0.78 < np.mean(stats.ttest_ind(ab @ weights, ba @ weights, axis=1).pvalue < 0.05) < 0.85
    assert main(["plan", "--d", "0.5", "--rho", "0.6"]) == 0
    assert (f": {n} patients in all" if lasts else f"or {n} by the periods' final") in capsys.readouterr().out


def test_what_buys_power_is_near_simulated_trials(capsys):
    assert main(["plan", "--r", "0.6", "--n", "10"]) == 0
    printed = [int(share) / 100 for share in re.findall(r"power is (\d+)%", capsys.readouterr().out)]
    rng = np.random.default_rng(0)
    trait, other = rng.normal(size=(2, 4000, 10))
    sessions = np.sqrt(0.6) * trait + np.sqrt(0.4) * rng.normal(size=(4, 4000, 10))
    gain = np.sqrt(0.6) * trait + np.sqrt(0.4) * other
    one, four = (stats.pearsonr(x, gain, axis=1, alternative="greater").pvalue for x in (sessions[0], sessions.mean(0)))
    found = [np.mean(one < 0.025 / 3), np.mean(one < 0.025), np.mean(one < 0.05), np.mean(four < 0.05)]
    assert printed == pytest.approx(found, abs=0.07)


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
