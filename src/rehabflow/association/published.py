"""Published equations, refitted term for term."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from rehabflow.association.columns import REFIT_TABLE
from rehabflow.core.language import listing
from rehabflow.stats.ols import fit_ols, term_table
from rehabflow.tables import stack

REFIT_TERMS = ["equation", "term", "published", "coefficient", "ci_low", "ci_high"]
ROUNDING_ERROR = 0.05  # what features printed to two decimals can move the coefficients by
ROUNDING_R2 = 0.01


def refit_equations(
    published: pd.DataFrame, matrices: Mapping[str, pd.DataFrame], gains: Mapping[tuple[str, str], pd.Series]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A row for each equation, and one for each term. `gains` is by matrix and outcome."""
    rows, terms = [], []
    for equation, own in published.groupby("equation", sort=False):
        matrix, outcome = own.matrix.iloc[0], own.outcome.iloc[0]
        printed = own.set_index("term").coefficient
        row = {
            "equation": equation,
            "matrix": matrix,
            "outcome": outcome,
            "published_adj_r2": own.adj_r2.astype(float).max(),
        }
        names = [name for name in printed.index if name != "intercept"]
        features, gain = matrices.get(matrix, pd.DataFrame()), gains[matrix, outcome].dropna()
        x = features.reindex(index=gain.index, columns=names).dropna()
        table = printed.rename("published").reset_index()
        absent = [name for name in names if name not in features]
        if absent or not names or len(x) < len(names) + 2 or np.linalg.matrix_rank(x - x.mean()) < len(names):
            lack = f"the {matrix} features {listing(absent)}" if absent else "more participants with distinct values"
            row |= {"agreement": "not_refitted", "comment": f"It needs data that this study does not have: {lack}."}
        else:
            fit = fit_ols(x, gain[x.index])
            row |= {"n": len(x), "r2": fit.rsquared, "adj_r2": fit.rsquared_adj, "p": fit.f_pvalue}
            row |= _compare(printed, fit.params[printed.index], row["published_adj_r2"], fit.rsquared, fit.rsquared_adj)
            table = table.merge(term_table(fit), how="left")
        rows.append(row)
        terms.append(table.assign(equation=equation))
    return pd.DataFrame(rows).reindex(columns=REFIT_TABLE), stack(terms).reindex(columns=REFIT_TERMS)


def _compare(
    printed: pd.Series, refitted: pd.Series, printed_adj_r2: float, r2: float, adj_r2: float
) -> dict[str, object]:
    gap = (refitted - printed).abs()
    size, worst = np.linalg.norm(printed), gap.idxmax()
    slopes = printed.index != "intercept"
    error = np.linalg.norm(gap[slopes]) / np.linalg.norm(printed[slopes])
    if np.linalg.norm(gap) / size <= ROUNDING_ERROR:
        agreement, comment = "agrees", "The coefficients agree, within the rounding of the printed tables."
    elif len(gap) > 2 and np.linalg.norm(gap.drop(worst)) / size <= ROUNDING_ERROR:
        agreement = "one_term_differs"
        comment = (
            f"One coefficient differs: {worst} is printed as {printed[worst]:g}, and refits as {refitted[worst]:.3g}."
        )
    else:
        agreement, comment = "differs", "The coefficients do not follow from the tables given here."
    if abs(printed_adj_r2 - r2) <= ROUNDING_R2 and abs(printed_adj_r2 - adj_r2) > 2 * ROUNDING_R2:
        comment += (
            f" The printed adjusted R² ({printed_adj_r2:g}) matches the unadjusted one; adjusted, it is {adj_r2:.2f}."
        )
    return {"coefficient_error": error, "agreement": agreement, "comment": comment}
