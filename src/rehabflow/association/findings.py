"""The evidence in sentences. Each step gives a list of whole sentences, so a further caveat is one more step."""

from typing import Any

import pandas as pd

from rehabflow.association.columns import FINDING_KEYS
from rehabflow.association.direction import claim, sign_explained
from rehabflow.association.words import corrected_p, subject
from rehabflow.core.catalogue import MATRIX_LABELS
from rehabflow.core.language import N_, say, say_n
from rehabflow.writing.blocks import Material

MAX_TOLD = 4  # named features in sentences; the table has them all
SUPPORTED = {  # by kind
    "hypothesis": N_("This link with {subject} was declared in advance ({figures})."),
    "feature": N_("This link with {subject} was found by exploring ({figures})."),
}
NOT_SUPPORTED = {  # by the declared direction
    "positive": N_("The declared positive link of gain in {scale} with {subject} is not supported ({figures})."),
    "negative": N_("The declared negative link of gain in {scale} with {subject} is not supported ({figures})."),
    None: N_("The declared link of gain in {scale} with {subject} is not supported ({figures})."),
}


def rows_of(table: pd.DataFrame, finding: Any) -> pd.DataFrame:
    return table[(table[FINDING_KEYS] == [getattr(finding, key) for key in FINDING_KEYS]).all(axis=1)]


def check_of(finding: Any, material: Material) -> Any:
    return next(rows_of(material.tables["evidence_checks"], finding).itertuples())


def drawn_findings(evidence: pd.DataFrame) -> list[tuple[int, Any]]:
    """Each with the number of its figure: the hypotheses, and then the named features that are not among them."""
    rows = evidence[evidence.r.notna()].drop_duplicates(FINDING_KEYS[1:])
    return list(enumerate(rows.itertuples(), 1))


def evidence_sentences(material: Material) -> list[str]:
    """A paragraph for each finding."""
    evidence = material.tables["evidence"]
    paragraphs = [_finding(row, material) for row in evidence[evidence.kind == "hypothesis"].itertuples()]
    if paragraphs:
        paragraphs[-1].append(say("A hypothesis counts only if it was written before the outcomes were seen."))
    paragraphs += _omnibus(material)
    named = [row for _, row in drawn_findings(evidence) if row.kind == "feature"]
    named.sort(key=lambda row: row.p_corrected)
    paragraphs += [_finding(row, material) for row in named[:MAX_TOLD]]
    if len(named) > MAX_TOLD:
        paragraphs.append([say_n("The table names {n} more.", "The table names {n} more.", len(named) - MAX_TOLD)])
    return [" ".join(sentences) for sentences in paragraphs]


def _omnibus(material: Material) -> list[list[str]]:
    tests = material.tables["evidence"].query("kind == 'omnibus'")
    passed = tests[tests.verdict == "supported"]
    if tests.empty:
        return []
    if passed.empty:
        nothing = say("Testing all features at once found no link with recovery (n = {n:g}).", n=tests.n.max())
        power = say(
            "This study could have found a correlation of about {r:.2f} or more, so weaker links remain open.",
            r=tests.detectable_r.min(),
        )
        return [[nothing, power]]
    paragraphs = []
    for outcome, rows in passed.groupby("outcome", sort=False):
        links = [
            say("{matrix} ({p})", matrix=say(MATRIX_LABELS[row.matrix]), p=corrected_p(row))
            for row in rows.itertuples()
        ]
        scale = material.context.label(str(outcome))
        paragraphs.append(
            [
                say(
                    "Testing all features at once found a link of gain in {scale} with {links}.",
                    scale=scale,
                    links=links,
                )
            ]
        )
    return paragraphs


def _finding(finding: Any, material: Material) -> list[str]:
    settings = material.settings
    link = {"scale": material.context.label(finding.outcome), "subject": subject(finding, settings.catalogue)}
    if pd.isna(finding.r):
        return [
            say(
                "The declared link of gain in {scale} with {subject} could not be tested. The warnings say why.", **link
            )
        ]
    if finding.verdict != "supported":
        direction = finding.direction if isinstance(finding.direction, str) else None
        return [
            say(NOT_SUPPORTED[direction], figures=_figures(finding), **link),
            say("This study could have found a correlation of about {r:.2f} or more.", r=finding.detectable_r),
            *sign_explained(finding, settings),
        ]
    check = check_of(finding, material)
    return [
        claim(finding, settings),
        say(SUPPORTED[finding.kind], subject=link["subject"], figures=_figures(finding)),
        _survival(check),
        *_other_doubts(check),
        *sign_explained(finding, settings),
    ]


def _figures(finding: Any) -> str:
    return say(
        "r = {r:.2f}, 95% CI {low:.2f} to {high:.2f}; n = {n:g}; {p}",
        r=finding.r,
        low=finding.ci_low,
        high=finding.ci_high,
        n=finding.n,
        p=corrected_p(finding),
    )


def _survival(check: Any) -> str:
    if pd.isna(check.survives) and check.with_time:
        return say("Too little is left to test it after allowing for the baseline score and time since stroke.")
    if pd.isna(check.survives):
        return say("Too little is left to test it after allowing for the baseline score.")
    r = check.r_adjusted
    if check.with_time and check.survives:
        return say("It survives allowing for the baseline score and time since stroke (r = {r:.2f}).", r=r)
    if check.with_time:
        return say("It does not survive allowing for the baseline score and time since stroke (r = {r:.2f}).", r=r)
    if check.survives:
        return say("It survives allowing for the baseline score (r = {r:.2f}).", r=r)
    return say("It does not survive allowing for the baseline score (r = {r:.2f}).", r=r)


def _other_doubts(check: Any) -> list[str]:
    sentences = []
    if not check.with_time:
        sentences.append(say("Time since stroke is not known, and could explain it."))
    if pd.notna(check.r_without):
        sentences.append(
            say("Without {person}, who matters most, r is {r:.2f}.", person=check.most_influential, r=check.r_without)
        )
    return sentences
