"""Published equations, refitted term for term."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from rehabflow.association.columns import REFIT_TABLE
from rehabflow.association.comparison import comparison
from rehabflow.stats.ols import fit_ols, term_table
from rehabflow.tables import stack

REFIT_TERMS = ["equation", "term", "published", "coefficient", "ci_low", "ci_high"]
ROUNDING_ERROR = 0.05  # what features printed to two decimals can move the coefficients by


def refit_equations(
    published: pd.DataFrame, matrices: Mapping[str, pd.DataFrame], gains: Mapping[tuple[str, str], pd.Series]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A row for each equation, and one for each term. `gains` is by matrix and outcome."""
    rows, terms = [], []
    for equation, sheet_rows in published.groupby("equation", sort=False):
        matrix, outcome = sheet_rows.matrix.iloc[0], sheet_rows.outcome.iloc[0]
        printed = sheet_rows.set_index("term").coefficient
        row = {
            "equation": equation,
            "matrix": matrix,
            "outcome": outcome,
            "published_adj_r2": sheet_rows.adj_r2.astype(float).max(),
        }
        names = [name for name in printed.index if name != "intercept"]
        features, gain = matrices.get(matrix, pd.DataFrame()), gains[matrix, outcome].dropna()
        x = features.reindex(index=gain.index, columns=names).dropna()
        table = printed.rename("published").reset_index()
        absent = [name for name in names if name not in features]
        if absent or not names or len(x) < len(names) + 2 or np.linalg.matrix_rank(x - x.mean()) < len(names):
            row |= {"agreement": "not_refitted", "absent_features": "+".join(absent) or None}
        else:
            fit = fit_ols(x, gain[x.index])
            row |= {"n": len(x), "r2": fit.rsquared, "adj_r2": fit.rsquared_adj, "p": fit.f_pvalue}
            row |= _compare(printed, fit.params[printed.index])
            table = table.merge(term_table(fit), how="left")
        rows.append(row)
        terms.append(table.assign(equation=equation))
    equations, all_terms = pd.DataFrame(rows).reindex(columns=REFIT_TABLE), stack(terms).reindex(columns=REFIT_TERMS)
    equations["comment"] = [" ".join(comparison(equation, all_terms)) for equation in equations.itertuples()]
    return equations, all_terms


def _compare(printed: pd.Series, refitted: pd.Series) -> dict[str, object]:
    gap = (refitted - printed).abs()
    size, worst = np.linalg.norm(printed), gap.idxmax()
    slopes = printed.index != "intercept"
    error = np.linalg.norm(gap[slopes]) / np.linalg.norm(printed[slopes])
    if np.linalg.norm(gap) / size <= ROUNDING_ERROR:
        agreement = "agrees"
    elif len(gap) > 2 and np.linalg.norm(gap.drop(worst)) / size <= ROUNDING_ERROR:
        agreement = "one_term_differs"
    else:
        agreement = "differs"
    return {"coefficient_error": error, "agreement": agreement}
