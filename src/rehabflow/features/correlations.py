"""The Spearman matrix of a study's features."""

import numpy as np
import pandas as pd

from rehabflow.core.catalogue import Catalogue
from rehabflow.core.kinds import SEARCH
from rehabflow.stats.f_test import f_test_p

MIN_PAIRS = 4


def spearman_pairs(features: pd.DataFrame) -> pd.DataFrame:
    """Each pair once, with p by the t approximation."""
    rho = features.corr("spearman", min_periods=MIN_PAIRS).to_numpy(float)
    known = features.notna().to_numpy(float)
    first, second = np.triu_indices(features.shape[1], 1)
    n, names = (known.T @ known)[first, second], features.columns
    p = f_test_p(1 - rho[first, second] ** 2, 1, n - 2)
    return pd.DataFrame({"feature": names[first], "other": names[second], "n": n, "rho": rho[first, second], "p": p})


def published_features(matrix: pd.DataFrame, catalogue: Catalogue) -> pd.DataFrame:
    features = matrix.set_index("participant_id").astype(float)
    return features[catalogue.taken_by(SEARCH, features)]
