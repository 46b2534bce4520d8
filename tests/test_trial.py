import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from scipy import stats

from rehabflow.stats.scales import compare_visits
from rehabflow.stats.trial import trial_effects


def cohort(n=40, **columns):
    rng = np.random.default_rng(0)
    scores = pd.DataFrame(rng.normal(20, 6, (n, 1)) + rng.normal(size=(n, 3)), columns=["pre", "post1", "post2"])
    return scores, pd.DataFrame(
        {"sequence": None, "group": None} | {name: np.resize(levels, n) for name, levels in columns.items()},
        scores.index,
    )


def test_crossover_recovers_planted_effects_and_is_the_two_sample_test():
    scores, people = cohort(400, sequence=["AB", "BA", "AB"])
    ab = people.sequence == "AB"
    scores["post1"] += 1 + 4 * ab
    scores["post2"] += 1 + 4 + 3
    effects = trial_effects("arat", scores, people)[0].query("analysis == 'crossover'")
    assert list(effects.estimate) == pytest.approx([4, 2], abs=0.35)
    half = (2 * scores.post1 - scores.pre - scores.post2) / 2
    test = stats.ttest_ind(half[ab], half[~ab])
    assert tuple(effects.iloc[0][["p", "ci_low", "ci_high"]]) == pytest.approx(
        (test.pvalue, *test.confidence_interval())
    )


def test_ancova_matches_statsmodels():
    scores, people = cohort(group=["control", "it's BCI", "robot"])
    scores["post2"] += 3 * (people.group == "robot")
    effects = trial_effects("arat", scores, people)[0].query("analysis == 'ancova'")
    fit = smf.ols("post2 ~ pre + group", scores.join(people)).fit()
    np.testing.assert_allclose(effects[["estimate", "p"]].T, [fit.params[1:3], fit.pvalues[1:3]])
    assert effects.term.iloc[1] == "robot - control"


def test_mixed_model_is_the_paired_test_and_keeps_missed_visits():
    scores, people = cohort(12)
    scores["post2"] += 1
    paired = trial_effects("arat", scores[["pre", "post2"]], people)[0].iloc[0]
    assert paired.p == pytest.approx(stats.ttest_rel(scores.post2, scores.pre).pvalue, rel=0.01)
    scores.iloc[:3, 1] = np.nan
    assert {*trial_effects("arat", scores, people)[0].n} == {12}


def test_too_little_data_is_a_note():
    effects, notes = trial_effects("arat", *cohort(3, sequence=["AB"]))
    assert effects.empty and [note.item for note in notes] == ["crossover analysis of arat", "mixed analysis of arat"]


def test_rank_tests_match_scipy_and_survive_unchanged_scores():
    scores = cohort(9)[0].round()
    tests = compare_visits("arat", scores).set_index("test").p
    assert tests.friedman == pytest.approx(stats.friedmanchisquare(*scores.to_numpy().T).pvalue)
    assert tests.wilcoxon.iloc[0] == pytest.approx(stats.wilcoxon(scores.post1, scores.pre, correction=True).pvalue)
    assert {*compare_visits("icf", scores * 0).p} == {1}
