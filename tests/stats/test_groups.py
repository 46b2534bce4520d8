from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import settings as property_settings
from hypothesis import strategies as st
from statsmodels.stats.multicomp import pairwise_tukeyhsd

from rehabflow.stats.groups import Comparison


@property_settings(max_examples=5)
@given(st.integers(0, 10**6), st.integers(2, 4))
def test_tukey_kramer_matches_statsmodels_and_the_intervals_match_it(seed, count):
    rng = np.random.default_rng(seed)
    groups = {str(index): rng.normal(index, 1, rng.integers(4, 9)) for index in range(count)}
    labels = np.repeat(list(groups), [len(own) for own in groups.values()])
    expected, own = pairwise_tukeyhsd(np.concatenate(list(groups.values())), labels), Comparison(groups, 0.05)
    np.testing.assert_allclose([own.tukey_p(*pair) for pair in combinations(groups, 2)], expected.pvalues, atol=1e-6)
    expected._simultaneous_ci()
    np.testing.assert_allclose(list(own.intervals().values()), expected.halfwidths.ravel(), rtol=1e-4)


@pytest.mark.parametrize(
    ("means", "ordering", "rises"),
    [
        ([0, 0, 9, 9], "1, 2 < 3, 4", True),
        ([9, 0, 18], "2 < 1 < 3", False),
        ([0, 1, 2], "1 < 3", False),
        ([0, 0, 0], "none", False),
        ([0, 9], "1 < 2", False),
    ],
)
def test_ordering_and_the_learning_rule(means, ordering, rises):
    own = Comparison({str(index + 1): mean + np.array([-1, 0, 1, -1, 1]) for index, mean in enumerate(means)}, 0.05)
    assert (own.ordering, own.rises) == (ordering, rises)
