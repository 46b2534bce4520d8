from itertools import combinations

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from helpers import settings
from hypothesis import given
from hypothesis import settings as property_settings
from hypothesis import strategies as st
from scipy import stats

from rehabflow.association import messages
from rehabflow.association.families import search_families
from rehabflow.association.verdicts import with_verdicts
from rehabflow.features.correlations import spearman_pairs
from rehabflow.stats.search import Search
from rehabflow.stats.subsets import count_subsets


def partial_p(x, z, y, terms):
    fixed = np.column_stack([np.ones(len(y)), z])
    return sm.OLS(y, np.column_stack([fixed, x[:, list(terms)]])).fit().compare_f_test(sm.OLS(y, fixed).fit())[1]


def problem(seed, n, features, covariates):
    rng = np.random.default_rng(seed)
    x = rng.normal(size=(n, features)) + rng.normal(size=(n, 1)) * rng.uniform(0, 1.2, features)
    z = rng.normal(size=(n, covariates))
    return x, z, x[:, :3] @ rng.normal(size=3) + z.sum(axis=1) + rng.normal(size=n)


def admissible(x, terms):
    return all(stats.spearmanr(x[:, i], x[:, j]).pvalue >= 0.05 for i, j in combinations(terms, 2))


CASES = (st.integers(0, 10**6), st.integers(7, 20), st.integers(0, 1), st.booleans())


@property_settings(max_examples=15)
@given(*CASES)
def test_exhaustive_search_matches_fitting_every_subset(defaults, seed, n, covariates, constrained):
    x, z, y = problem(seed, n, 6, covariates)
    sizes = range(1, min(6, n - 2 - covariates) + 1)
    subsets = [
        terms for size in sizes for terms in combinations(range(6), size) if not constrained or admissible(x, terms)
    ]
    p, terms = min((partial_p(x, z, y, terms), terms) for terms in subsets)
    search = Search(x, z, constrained, defaults.association)
    found = search.run(y, "exhaustive")
    assert found.terms == terms and found.p == pytest.approx(p, rel=1e-6)
    assert count_subsets(search.compatible, search.max_terms, 10**6) == len(subsets)


def plain_stepwise(x, z, y, start, constrained):
    def term_p(terms):
        return sm.OLS(y, np.column_stack([x[:, terms], z, np.ones(len(y))])).fit().pvalues[: len(terms)]

    terms = [start]
    while terms:
        room = len(terms) < len(y) - 2 - z.shape[1]
        others = [
            j for j in range(x.shape[1]) if room and j not in terms and (not constrained or admissible(x, [*terms, j]))
        ]
        p, best = min(((term_p([*terms, j])[-1], j) for j in others), default=(1, None))
        if p < 0.05:
            terms.append(best)
        elif term_p(terms).max() > 0.1:
            terms.pop(term_p(terms).argmax())
        else:
            return partial_p(x, z, y, terms), tuple(sorted(terms))
    return 1.0, ()


@property_settings(max_examples=15)
@given(*CASES)
def test_stepwise_matches_a_plain_loop(defaults, seed, n, covariates, constrained):
    x, z, y = problem(seed, n, 7, covariates)
    p, terms = min(plain_stepwise(x, z, y, start, constrained) for start in range(7))
    found = Search(x, z, constrained, defaults.association).run(y, "stepwise")
    assert found.terms == terms and found.p == pytest.approx(p, rel=1e-5)


@pytest.mark.parametrize("method", ["exhaustive", "stepwise"])
def test_each_shuffle_is_a_whole_freedman_lane_search(defaults, method):
    x, z, y = problem(1, 12, 9, 1)
    search, orders = (
        Search(x, z, True, defaults.association),
        np.random.default_rng(0).permuted(np.tile(np.arange(12), (20, 1)), axis=1),
    )
    reduced = sm.OLS(y, sm.add_constant(z)).fit()
    singly = [search.run(reduced.fittedvalues + reduced.resid[order], method).p for order in orders]
    np.testing.assert_allclose(search.run(y, method, orders).shuffled_p, singly, rtol=1e-6)


def run(x, y, covariates=None, **association):
    chosen = settings(association={"permutations": 99} | association)
    index = [f"P{number:03d}" for number in x.index]
    outcome = pd.DataFrame({"baseline_score": x.iloc[:, 0].fillna(0).to_numpy(), "gain": y}, index)
    return search_families(
        "change",
        "arat",
        x.set_axis(index),
        pd.DataFrame(covariates, index),
        outcome,
        chosen.association,
        chosen.validation,
        1,
        chosen.catalogue,
    )


def frame(x):
    return pd.DataFrame(x, columns=[f"x{index}" for index in range(x.shape[1])])


@pytest.mark.parametrize("method", ["exhaustive", "stepwise"])
def test_shuffles_hold_their_level_and_find_a_planted_effect(method):
    rng, rules = np.random.default_rng(5), settings().association
    naive, honest = [], []
    for _ in range(120):
        orders = rng.permuted(np.tile(np.arange(10), (39, 1)), axis=1)
        found = Search(rng.normal(size=(10, 10)), np.empty((10, 0)), False, rules).run(
            rng.exponential(size=10), method, orders
        )
        naive.append(found.p < 0.05)
        honest.append((1 + np.sum(found.shuffled_p <= found.p)) / 40 <= 0.05)
    assert np.mean(naive) > 0.5 and np.mean(honest) <= 0.1
    x = rng.normal(size=(60, 10))
    tables, _ = run(frame(x), x[:, 3] + rng.normal(size=60), search=method)
    row = with_verdicts(tables["searches"], 0.05).iloc[0]
    assert (row.verdict, row.search) == ("supported", method) and "x3" in row.terms
    assert tables["stability"].set_index("feature").fold_share["x3"] == 1


def test_row_and_column_order_change_nothing():
    x, _, y = problem(2, 35, 6, 0)
    order = np.random.default_rng(0).permutation(35)
    for first, second in zip(
        run(frame(x), y)[0].values(), run(frame(x).iloc[order, ::-1], y[order])[0].values(), strict=True
    ):
        pd.testing.assert_frame_equal(
            *(table.drop(columns="baseline_correlated", errors="ignore") for table in (first, second)), check_exact=True
        )


def test_missing_constant_and_collinear_features():
    x, _, y = problem(3, 12, 5, 0)
    features = frame(x).assign(same=1.0, twin=2 * x[:, 0], sparse=np.where(np.arange(12) < 6, np.nan, y))
    features.loc[4, "x1"] = np.nan
    tables, notes = run(features, y)
    row = tables["searches"].iloc[0]
    assert (row.n, row.n_features) == (11, 6) and not {"twin", "x0"} <= {*row.terms.split("+")}
    assert "P004" not in {*tables["fits"].participant_id}
    assert [note.participant_id or note.reason.fields["names"] for note in notes] == ["P004", ["sparse"], ["same"]]
    assert [note.reason.message for note in notes] == [
        messages.SOME_FEATURES_MISSING,
        messages.OFTEN_MISSING,
        messages.CONSTANT,
    ]
    assert notes[0].item == "change other search for arat"


def test_patients_without_a_mep_stay_in_the_search():
    rng = np.random.default_rng(0)
    present = np.arange(20) >= 3
    columns = {"mep_present_AH": 1.0 * present, "mep_latency_AH": np.where(present, rng.normal(25, 2, 20), np.nan)}
    tables, notes = run(pd.DataFrame(columns), 15 * present + rng.normal(size=20))
    assert tables["searches"][["n", "terms"]].iloc[0].tolist() == [20, "mep_present_AH"]
    assert "no MEP: mep_latency_AH" in notes[0].reason


@pytest.mark.parametrize(
    ("n", "y", "reason"), [(4, np.arange(4.0), "needs 5 participants"), (8, np.ones(8), "same gain")]
)
def test_a_search_that_cannot_run_says_why(n, y, reason):
    tables, notes = run(frame(problem(0, n, 4, 0)[0]), y)
    assert tables["searches"].empty and reason in notes[-1].reason


def test_adjusting_removes_a_confounded_feature():
    rng = np.random.default_rng(4)
    severity = rng.normal(size=50)
    features = frame(np.column_stack([severity + 0.3 * rng.normal(size=50), rng.normal(size=50)]))
    gain = 2 * severity + rng.normal(size=50)
    plain = run(features, gain)[0]["searches"].iloc[0]
    assert plain.p_selection == 0.01 and plain.baseline_correlated == "x0"
    assert run(features, gain, {"age": severity})[0]["searches"].p_selection[0] > 0.05


def test_the_outlier_is_the_most_influential():
    x = np.r_[np.linspace(0, 1, 11), 4.0]
    assert run(frame(x[:, None]), np.r_[np.sin(9 * x[:-1]), 9])[0]["searches"].most_influential[0] == "P011"


def test_a_search_too_large_to_shuffle_borrows_no_figures():
    x, _, y = problem(0, 10, 8, 0)
    row = with_verdicts(run(frame(x), y, search="exhaustive", max_shuffled_subsets=100)[0]["searches"], 0.05).iloc[0]
    assert (
        row.search == "exhaustive" and row.p < 1 and row[["p_selection", "q_selection", "q2", "verdict"]].isna().all()
    )


def test_verdicts():
    searches = pd.DataFrame({"p_selection": [0.001, 0.002, 0.04, 0.5], "q2": [0.5, -0.1, 0.2, 0.9]})
    table = with_verdicts(searches, 0.05)
    np.testing.assert_allclose(table.q_selection, sm.stats.multipletests(searches.p_selection, method="fdr_bh")[1])
    assert list(table.verdict) == ["supported", "not_supported", "suggestive", "not_supported"]


def test_spearman_matrix_matches_scipy_with_ties_and_gaps():
    features = frame(np.random.default_rng(0).integers(5, size=(12, 2)).astype(float))
    features.iloc[3, 0] = np.nan
    row = spearman_pairs(features).iloc[0]
    assert (row.rho, row.p) == pytest.approx(
        tuple(stats.spearmanr(features.x0, features.x1, nan_policy="omit"))
    ) and row.n == 11
