"""How a published equation compares with its refit, from the columns of their two tables."""

from typing import Any

import pandas as pd

from rehabflow.association import messages
from rehabflow.core.feature_names import names_in
from rehabflow.core.messages import Said

ROUNDING_R2 = 0.01  # it is printed to two decimals


def comparison(equation: Any, all_terms: pd.DataFrame) -> list[Said]:
    """The table's `comment` holds these sentences in English, and the report says them in its own language."""
    terms = all_terms[all_terms.equation == equation.equation].set_index("term")
    if equation.agreement == "not_refitted":
        if absent := names_in(equation.absent_features, terms.index):
            return [messages.NEEDS_FEATURES(matrix=messages.MATRICES[equation.matrix](), names=absent)]
        return [messages.NEEDS_PARTICIPANTS()]
    sentences = [_coefficients(equation.agreement, terms)]
    printed = equation.published_adj_r2
    if abs(printed - equation.r2) <= ROUNDING_R2 and abs(printed - equation.adj_r2) > 2 * ROUNDING_R2:
        sentences.append(messages.R2_NOT_ADJUSTED(printed=printed, adjusted=equation.adj_r2))
    return sentences


def _coefficients(agreement: str, terms: pd.DataFrame) -> Said:
    if agreement != "one_term_differs":
        return messages.AGREES() if agreement == "agrees" else messages.DIFFERS()
    worst = (terms.coefficient - terms.published).abs().idxmax()
    return messages.ONE_TERM_DIFFERS(
        term=messages.INTERCEPT() if worst == "intercept" else worst,
        printed=terms.published[worst],
        refitted=terms.coefficient[worst],
    )
