"""Each sentence that states a direction or a verdict, each way."""

import numpy as np
import pandas as pd
import pytest
from helpers import settings
from language import Disguise, english_in

from rehabflow.association.columns import EVIDENCE_TABLE, TABLES
from rehabflow.association.evidence_report import evidence_section
from rehabflow.association.published import refit_equations
from rehabflow.association.published_report import published_section
from rehabflow.association.search_report import search_section
from rehabflow.core.language import speaking
from rehabflow.writing.blocks import Material

SETTINGS = settings()
LINK = {"kind": "hypothesis", "matrix": "change", "outcome": "arat", "name": "speed", "n": 20, "r": 0.6}
LINK |= {"ci_low": -0.9, "ci_high": 0.9, "p": 0.01, "p_corrected": 0.01, "verdict": "supported", "detectable_r": 0.55}
LINK |= {"with_time": True, "survives": True, "r_adjusted": 0.5, "r_without": 0.4, "most_influential": "P07"}
OMNIBUS = {"kind": "omnibus", "name": "all", "r": np.nan}
FAILED = {"verdict": "not_supported"}


def evidence(*changes):
    rows = pd.DataFrame([LINK | change for change in changes])
    tables = {"evidence": rows.reindex(columns=EVIDENCE_TABLE), "evidence_checks": rows}
    section = evidence_section(Material("study", SETTINGS, tables, {}))
    return section.answer, " ".join(section.findings)


# A positive r is a larger rise of the score, which is good in ARAT and bad in ICF.
DIRECTIONS = [("arat", 0.6, True), ("arat", -0.6, False), ("icf", 0.6, False), ("icf", -0.6, True)]


@pytest.mark.parametrize(("outcome", "r", "more_is_better"), DIRECTIONS)
@pytest.mark.parametrize(
    ("matrix", "more", "less"),
    [
        ("baseline", "higher speed at the first visit", "lower speed at the first visit"),
        ("change", "a rise in speed", "a fall in speed"),
        ("slope", "a rise over therapy in speed", "a fall over therapy in speed"),
        ("therapy", "higher speed averaged over therapy", "lower speed averaged over therapy"),
    ],
)
def test_the_first_screen_and_the_findings_give_one_direction(outcome, r, more_is_better, matrix, more, less):
    answer, findings = evidence({"outcome": outcome, "r": r, "matrix": matrix})
    right, wrong = (more, less) if more_is_better else (less, more)
    assert answer.verdict == f"Recovery in {outcome.upper()} was better with {right}."
    assert answer.verdict in findings and wrong not in findings
    assert answer.figure == ("r = +0.60" if r > 0 else "r = −0.60")


@pytest.mark.parametrize(("outcome", "r", "more_is_better"), DIRECTIONS)
def test_patients_with_a_mep_recover_better_or_worse(outcome, r, more_is_better):
    answer, findings = evidence({"outcome": outcome, "r": r, "matrix": "baseline", "name": "mep_present_AH"})
    assert f"was {'better' if more_is_better else 'worse'} in patients with" in answer.verdict
    assert answer.verdict in findings


@pytest.mark.parametrize(("r", "sign", "recovery"), [(0.6, "positive", "worse"), (-0.6, "negative", "better")])
def test_the_sign_of_r_is_explained_only_where_lower_is_better(r, sign, recovery):
    sentence = f"In ICF lower is better, so a {sign} r links higher values with {recovery} recovery."
    answer, findings = evidence({"outcome": "icf", "r": r})
    assert sentence in answer.text and sentence in findings
    assert sentence in evidence({"outcome": "icf", "r": r} | FAILED)[1]
    answer, findings = evidence({"r": r})
    assert "lower is better" not in answer.text + findings


@pytest.mark.parametrize("with_time", [True, False])
@pytest.mark.parametrize(
    ("survives", "holds", "found"),
    [(True, "It holds", "It survives"), (False, "It does not hold", "It does not survive")],
)
def test_a_link_survives_its_rivals_or_does_not(with_time, survives, holds, found):
    answer, findings = evidence({"survives": survives, "with_time": with_time})
    time = " and time since stroke" if with_time else ""
    assert f"{holds} after allowing for initial severity{time}." in answer.text
    assert f"{found} allowing for the baseline score{time} (r = 0.50)." in findings
    assert ("Time since stroke is not known" in findings) != with_time


def test_a_check_that_could_not_run_gives_no_verdict():
    answer, findings = evidence({"survives": np.nan})
    assert "hold" not in answer.text and "surviv" not in findings and "Too little is left" in findings


@pytest.mark.parametrize(("kind", "origin"), [("hypothesis", "declared in advance"), ("feature", "found by exploring")])
def test_a_link_was_declared_or_explored(kind, origin):
    answer, findings = evidence({"kind": kind})
    assert f"was {origin}" in answer.text and f"was {origin}" in findings


@pytest.mark.parametrize(
    ("direction", "link"), [("positive", "positive link"), ("negative", "negative link"), (None, "link")]
)
def test_a_failed_hypothesis_claims_nothing(direction, link):
    answer, findings = evidence(FAILED | {"direction": direction})
    assert f"The declared {link} of gain in ARAT with change in speed is not supported" in findings
    assert answer.verdict == "Nothing yet." and "Recovery in" not in findings


def test_the_omnibus_test_is_told_as_it_came_out_and_only_if_it_ran():
    assert "found a link of gain in ARAT with changes" in evidence(OMNIBUS, {"kind": "feature"})[1]
    answer, findings = evidence(FAILED, OMNIBUS | FAILED)
    assert "found no link" in findings and "did not hold, and a test of all measurements found none" in answer.text
    assert evidence(FAILED)[0].text.startswith("The 1 declared link did not hold. With 20 patients")


def search_findings(**changes):
    keys = {"matrix": "change", "family": "other", "outcome": "arat"}
    row = (
        keys | {"search": "stepwise", "terms": "speed", "p": 0.001, "p_selection": 0.01, "q_selection": 0.02} | changes
    )
    tables = {
        "association": pd.DataFrame([row]).reindex(columns=[*TABLES["searches"], "q_selection", "verdict"]),
        "association_terms": pd.DataFrame([keys | {"term": "speed"}]).reindex(columns=TABLES["terms"]),
        "association_stability": pd.DataFrame(columns=TABLES["stability"]),
    }
    return " ".join(search_section(Material("study", SETTINGS, tables, {})).findings)


@pytest.mark.parametrize(
    ("verdict", "supported", "suggestive"), [("supported", 1, 0), ("suggestive", 0, 1), ("not_supported", 0, 0)]
)
def test_a_search_is_told_by_its_verdict(verdict, supported, suggestive):
    text = search_findings(verdict=verdict)
    assert f"{supported} supported and {suggestive} suggestive" in text
    assert (text.count("Supported: gain"), text.count("Suggestive: gain")) == (supported, suggestive)
    assert text.count("an idea for the next trial") == suggestive


def test_a_search_is_doubted_only_with_cause():
    assert "initial severity" in search_findings(verdict="supported", baseline_correlated="speed")
    assert "initial severity" not in search_findings(verdict="supported")
    assert search_findings().startswith("1 search ran without shuffles.")


@pytest.mark.parametrize(
    ("printed", "comment", "finding"),
    [
        ({"x1": 2, "x2": 3}, "The coefficients agree, within the rounding of the printed tables.", "1 of 1"),
        ({"x1": 5, "x2": 3}, "One coefficient differs: x1 is printed as 5, and refits as 2.", "differs in E1"),
        ({"x1": 5, "x2": 9}, "The coefficients do not follow from the tables given here.", "do not reproduce E1"),
        ({"x1": 2, "x9": 3}, "It needs data that this study does not have: the change features x9.", "needed for E1"),
        (
            {"x1": 2, "x3": 3},
            "It needs data that this study does not have: more participants with distinct values.",
            "needed for E1",
        ),
    ],
)
def test_a_published_equation_is_compared_in_any_language(printed, comment, finding):
    x = pd.DataFrame(np.random.default_rng(0).normal(size=(12, 2)), columns=["x1", "x2"]).assign(x3=1.0)
    sheet = pd.Series({"intercept": 1.0} | printed, name="coefficient").rename_axis("term").reset_index()
    sheet = sheet.assign(equation="E1", matrix="change", outcome="arat", adj_r2=None)
    equations, terms = refit_equations(sheet, {"change": x}, {("change", "arat"): 1 + 2 * x.x1 + 3 * x.x2})
    assert list(equations.comment) == [comment]

    material = Material("study", SETTINGS, {"published": equations, "published_terms": terms}, {})
    section = published_section(material)
    assert section.blocks[1].rows[0][-1] == comment and finding in section.findings[0]
    with speaking(Disguise()):
        assert english_in({"table": published_section(material).blocks[1].rows[0]}, []) == []
