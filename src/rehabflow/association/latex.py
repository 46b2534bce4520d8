"""The tables of a manuscript. Each function gives a table with its stored values in words, and its headers."""

import pandas as pd

from rehabflow.association.words import AGREEMENTS, KINDS, MODEL_TERMS, VERDICTS, family_word, matrix_word, said_column
from rehabflow.core.language import N_, say, say_each

Shown = tuple[pd.DataFrame, dict[str, str]]
# Terms are shown by their stored names. These read as words, so they are said.
NAMES = MODEL_TERMS | {"grip": N_("grip"), "pinch": N_("pinch")}


def evidence(table: pd.DataFrame) -> Shown:
    shown = table.assign(
        kind=said_column(table.kind, KINDS),
        matrix=table.matrix.map(matrix_word),
        name=table["name"].replace(say_each(NAMES)).mask(table.kind == "omnibus", say("all")),
        verdict=said_column(table.verdict, VERDICTS),
    )
    headers = {"kind": say("Test"), "matrix": say("Matrix"), "outcome": say("Outcome"), "name": say("Feature")}
    headers |= {"n": say("n"), "r": say("r"), **_interval_headers()}
    return shown, headers | {"p_corrected": say("Corrected p"), "verdict": say("Verdict")}


def searches(table: pd.DataFrame) -> Shown:
    shown, headers = _by_search(table)
    headers |= {"n": say("n"), "adj_r2": say("Adj. R²"), "p": say("p"), "p_selection": say("p sel.")}
    headers |= {"q_selection": say("q sel."), "q2": say("q²"), "verdict": say("Verdict")}
    return shown.assign(verdict=said_column(table.verdict, VERDICTS)), headers


def search_terms(table: pd.DataFrame) -> Shown:
    shown, headers = _by_search(table)
    headers |= {"term": say("Term"), "coefficient": say("Coefficient"), **_interval_headers()}
    return shown.assign(term=table.term.replace(say_each(NAMES))), headers


def equations(table: pd.DataFrame) -> Shown:
    headers = {"equation": say("Equation"), "outcome": say("Outcome"), "published_adj_r2": say("Printed adj. R²")}
    headers |= {"adj_r2": say("Adj. R²"), "p": say("p"), "agreement": say("Agreement")}
    return table.assign(agreement=said_column(table.agreement, AGREEMENTS)), headers


def equation_terms(table: pd.DataFrame) -> Shown:
    headers = {"equation": say("Equation"), "term": say("Term"), "published": say("Printed")}
    headers |= {"coefficient": say("Coefficient"), **_interval_headers()}
    return table.assign(term=table.term.replace(say_each(NAMES))), headers


def _by_search(table: pd.DataFrame) -> Shown:
    shown = table.assign(matrix=table.matrix.map(matrix_word), family=table.family.map(family_word))
    return shown, {"matrix": say("Matrix"), "family": say("Family"), "outcome": say("Outcome")}


def _interval_headers() -> dict[str, str]:
    return {"ci_low": say("2.5%"), "ci_high": say("97.5%")}
