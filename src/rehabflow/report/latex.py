"""The model tables as LaTeX, for the booktabs and longtable packages."""

import re
from collections.abc import Mapping

import pandas as pd

from rehabflow.report.blocks import table

ESCAPES = {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
}
ESCAPES |= {"²": r"\textsuperscript{2}", "–": "--", "|": r"\textbar{}", **{mark: f"\\{mark}" for mark in "&%$#_{}"}}
SEARCH = {"matrix": "Matrix", "family": "Family", "outcome": "Outcome"}
COEFFICIENT = {"coefficient": "Coefficient", "ci_low": "2.5%", "ci_high": "97.5%"}
LAYOUTS = {
    "association": (
        "Searches",
        SEARCH
        | {
            "n": "n",
            "adj_r2": "Adj. R²",
            "p": "p",
            "p_selection": "p sel.",
            "q_selection": "q sel.",
            "q2": "q²",
            "verdict": "Verdict",
        },
    ),
    "association_terms": ("Coefficients of the chosen models", SEARCH | {"term": "Term"} | COEFFICIENT),
    "prognosis": (
        "Held-out errors of the prognosis models",
        {
            "outcome": "Outcome",
            "model": "Model",
            "scheme": "Scheme",
            "n": "n",
            "mae": "MAE",
            "rmse": "RMSE",
            "q2": "q²",
            "within_mcid": "Within MCID",
        },
    ),
    "published": (
        "Published equations, refitted",
        {
            "equation": "Equation",
            "outcome": "Outcome",
            "published_adj_r2": "Printed adj. R²",
            "adj_r2": "Adj. R²",
            "p": "p",
            "agreement": "Agreement",
        },
    ),
    "published_terms": (
        "Published coefficients, refitted",
        {"equation": "Equation", "term": "Term", "published": "Printed"} | COEFFICIENT,
    ),
}


def escape(text: str) -> str:
    return re.sub(".", lambda match: ESCAPES.get(match[0], match[0]), " ".join(text.split()))


def latex_tables(tables: Mapping[str, pd.DataFrame], simulated: bool) -> dict[str, str]:
    texts = {}
    for name in (name for name in LAYOUTS if name in tables):
        caption, headers = LAYOUTS[name]
        shown = table(tables[name], headers)
        # The empty group keeps a leading [ or * from being read as part of the line break before it.
        header, *rows = ("{}" + " & ".join(map(escape, row)) + r" \\" for row in [shown.headers, *shown.rows])
        lines = [
            r"{\footnotesize\setlength{\tabcolsep}{4pt}",
            rf"\begin{{longtable}}{{{''.join('r' if numeric else 'l' for numeric in shown.numeric)}}}",
            rf"\caption{{{caption}{' (simulated data)' * simulated}}}\label{{tab:{name.replace('_', '-')}}} \\",
            *(r"\toprule", header, r"\midrule", r"\endfirsthead", r"\toprule", header, r"\midrule", r"\endhead"),
            *rows,
            r"\bottomrule",
            r"\end{longtable}}",
        ]
        texts[name] = "\n".join(lines) + "\n"
    return texts
