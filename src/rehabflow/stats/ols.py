"""A linear model's coefficients and intervals, through statsmodels."""

from typing import Any

import pandas as pd
from statsmodels.regression.linear_model import OLS

from rehabflow.core.columns import Column

TERM_COLUMNS: dict[str, Column] = {
    "coefficient": ("Change in the gain for one unit of the term", "points a unit"),
    "standardised": ("The coefficient in standard deviations of both", None),
}


def fit_ols(x: pd.DataFrame, y: pd.Series) -> Any:
    return OLS(y.astype(float), x.astype(float).assign(intercept=1.0), hasconst=True).fit()


def term_table(fit: Any) -> pd.DataFrame:
    low, high = fit.conf_int().T.to_numpy()
    scaled = fit.params * fit.model.exog.std(axis=0) / fit.model.endog.std()
    columns = {"coefficient": fit.params, "ci_low": low, "ci_high": high, "p": fit.pvalues, "standardised": scaled}
    return pd.DataFrame(columns).rename_axis("term").reset_index()
