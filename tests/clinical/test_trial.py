import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from scipy import stats
from statsmodels.stats.multitest import multipletests

from rehabflow.clinical import trial as analyses
from rehabflow.clinical.arms import arm_table, responder_table
from rehabflow.clinical.design import NOT_SET, Design
from rehabflow.clinical.scales import compare_visits
from rehabflow.stats.outcomes import visit_scores

PERIODS = [("pre", "post1"), ("post1", "post2")]


def trial_effects(name, scores, people, periods, trial=NOT_SET):
    return analyses.trial_effects(name, scores, Design(people, periods, trial))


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
    effects = trial_effects("arat", scores, people, PERIODS)[0].query("analysis == 'crossover'")
    assert list(effects.estimate) == pytest.approx([4, 2], abs=0.35)
    half = (2 * scores.post1 - scores.pre - scores.post2) / 2
    test = stats.ttest_ind(half[ab], half[~ab])
    assert tuple(effects.iloc[0][["p", "ci_low", "ci_high"]]) == pytest.approx(
        (test.pvalue, *test.confidence_interval())
    )


def test_ancova_matches_statsmodels():
    scores, people = cohort(group=["control", "it's BCI", "robot"])
    scores["post2"] += 3 * (people.group == "robot")
    effects = trial_effects("arat", scores, people, PERIODS)[0].query("analysis == 'ancova'")
    fit = smf.ols("post2 ~ pre + group", scores.join(people)).fit()
    np.testing.assert_allclose(effects[["estimate", "p"]].T, [fit.params[1:3], fit.pvalues[1:3]])
    assert effects.term.iloc[1] == "robot - control"


def test_mixed_model_is_the_paired_test_and_keeps_missed_visits():
    scores, people = cohort(12)
    scores["post2"] += 1
    paired = trial_effects("arat", scores[["pre", "post2"]], people, PERIODS)[0].iloc[0]
    assert paired.p == pytest.approx(stats.ttest_rel(scores.post2, scores.pre).pvalue, rel=0.01)
    scores.iloc[:3, 1] = np.nan
    assert {*trial_effects("arat", scores, people, PERIODS)[0].n} == {12}


def test_too_little_data_is_a_note():
    effects, notes = trial_effects("arat", *cohort(3, sequence=["AB"]), PERIODS)
    assert effects.empty and [note.item for note in notes] == ["crossover analysis of arat", "mixed analysis of arat"]


def test_rank_tests_match_scipy_and_survive_unchanged_scores():
    scores = cohort(9)[0].round()
    tests = compare_visits("arat", scores).set_index("test").p
    assert tests.friedman == pytest.approx(stats.friedmanchisquare(*scores.to_numpy().T).pvalue)
    assert tests.wilcoxon.iloc[0] == pytest.approx(stats.wilcoxon(scores.post1, scores.pre, correction=True).pvalue)
    assert {*compare_visits("icf", scores * 0).p} == {1}


def test_a_washout_is_in_neither_period():
    scores, people = cohort(200, sequence=["AB", "BA"])
    ab = people.sequence == "AB"
    scores["post1"] += 10 * ab
    scores.insert(2, "washout", scores.post1 - 2)
    scores["post2"] += 10 - 2
    effects = trial_effects("arat", scores, people, [("pre", "post1"), ("washout", "post2")])[0]
    assert list(effects.query("analysis == 'crossover'").estimate) == pytest.approx([10, 0], abs=0.5)


def test_everyone_left_out_is_named():
    scores, people = cohort(18, group=["a", "b", "c"])
    people.loc[0, "group"] = None
    scores.loc[people.group == "c", "post2"] = np.nan
    effects, notes = trial_effects("arat", scores, people, [])
    named = {note.participant_id: note.reason for note in notes if note.item.startswith("ancova")}
    assert (
        list(effects.query("analysis == 'ancova'").n) == [18 - len(named)] == [11]
        and "no group" in named[0]
        and "post2" in named[2]
    )
    assert "Too small to compare at post2: c (n = 0)" in notes[-1].reason


def test_equal_gains_get_no_p_when_a_visit_is_missed():
    scores, people = cohort(20)
    scores = scores[["pre"]].assign(post=scores.pre + 3)
    scores.loc[0, "post"] = np.nan
    effects, notes = trial_effects("arat", scores, people, [])
    assert effects.empty and "changes alike" in notes[0].reason


def test_a_scale_in_tenths_keeps_its_ties():
    scores = cohort(20)[0].round()
    np.testing.assert_allclose(compare_visits("a", scores / 10).p, compare_visits("a", scores).p)


def test_mmrm_is_ancova_when_nobody_is_missing_and_corrects_over_arms():
    scores, people = cohort(18, group=["bci", "robot", "usual"])
    trial = NOT_SET.model_copy(update={"control": "Usual", "primary_visit": "post1"})
    effects = trial_effects("arat", scores, people, [], trial)[0].query("visit == 'post1'")
    repeated, plain = (effects[effects.analysis == name] for name in ("mmrm", "ancova"))
    assert list(repeated.term) == list(plain.term) == ["bci - usual", "robot - usual"] and {*repeated.method} == {
        "unstructured"
    }
    np.testing.assert_allclose(repeated[["estimate", "se", "df"]], plain[["estimate", "se", "df"]], rtol=1e-4)
    np.testing.assert_allclose(repeated.p_corrected, multipletests(repeated.p, method="holm")[1])


def test_without_trial_the_older_terms_keep_their_reference():
    effects = trial_effects("arat", *cohort(group=["bci", "sham"]), [])[0].groupby("analysis").term.last()
    assert effects.to_dict() == {"ancova": "sham - bci", "mixed": "post2 - pre, sham - bci", "mmrm": "bci - sham"}


def test_mmrm_matches_r(reference):
    folder = reference / "studies/ballester/expected"
    long = pd.read_csv(folder / "mmrm_scores.tsv", sep="\t")
    people = long.groupby("participant_id")[["group"]].first().assign(sequence=None)
    effects = trial_effects("fma_ue", visit_scores(long, "fma_ue", ["baseline", "w12", "m06"]), people, [])[0]
    found, expected = effects.query("analysis == 'mmrm'"), pd.read_csv(folder / "mmrm.tsv", sep="\t")
    np.testing.assert_allclose(found[["estimate", "se"]], expected[["estimate", "se"]], rtol=0.002)


def test_drop_outs_do_not_bias_mmrm_and_a_tiny_trial_falls_back():
    scores, people = cohort(600, group=["bci", "sham"])
    rate = np.random.default_rng(1).gamma(2, 2, 600)
    scores = scores.assign(post1=scores.post1 + rate, post2=scores.post2 + 2 * rate)
    scores.loc[(people.group == "bci") & (rate + scores.post1 - scores.pre < 6), "post2"] = np.nan
    effects = trial_effects("arat", scores, people, [])[0].query("visit == 'post2'").groupby("analysis").estimate.last()
    complete = scores.post2.groupby(people.group).count()
    assert complete.bci < 0.8 * complete.sham and abs(effects.mmrm) < abs(effects.ancova) / 3
    scores.loc[:7, "post2"] = [np.nan, np.nan, *scores.post1[2:8] + rate[2:8]]
    effects, notes = trial_effects("arat", scores[:8], people[:8], [])
    assert {*effects.query("analysis == 'mmrm'").method} == {"least squares"} and any(
        "by ANCOVA instead" in note.reason for note in notes
    )


def test_newcombes_published_interval_and_gains_at_the_threshold(defaults):
    start = pd.Series(np.random.default_rng(0).integers(20, 70, 150) / 100)
    scores = pd.DataFrame({"pre": start, "post": (start + np.repeat([0.1, 0, 0.1, 0], [56, 14, 48, 32])).round(2)})
    scale, arms = defaults.scales["arat"].model_copy(update={"mcid": 0.1}), pd.Series(np.repeat(["a", "b"], [70, 80]))
    row = responder_table(arm_table("speed", scale, scores, arms), "b").iloc[0]
    assert (row.ci_low, row.ci_high) == pytest.approx((0.0524, 0.3339), abs=1e-4)


def test_sites_that_allocate_differently_make_no_effect():
    site, group = np.repeat(["acute", "chronic"], 40), np.repeat(["robot", "sham", "robot", "sham"], [30, 10, 10, 30])
    scores, people = cohort(80, group=["robot", "sham"])
    scores, people = scores.assign(post2=scores.post2 + 12 * (site == "acute")), people.assign(group=group, site=site)
    design = pd.DataFrame(
        {"robot": group == "robot", "acute": site == "acute", "pre": scores.pre, "one": 1}, scores.index
    )
    expected = np.linalg.lstsq(design.to_numpy(float), scores.post2)[0][0]
    effects = trial_effects("arat", scores, people, [])[0].dropna(subset="arm").query("visit == 'post2'")
    assert (
        effects.set_index("analysis").estimate["mmrm"] == pytest.approx(expected) and (effects.estimate.abs() < 3).all()
    )
    notes = trial_effects("arat", scores, people.assign(site=group), [])[1]
    assert any("No site has both" in note.reason for note in notes)
