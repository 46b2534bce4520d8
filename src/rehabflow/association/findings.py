"""The evidence in sentences."""

from typing import Any

import pandas as pd

from rehabflow.association.columns import FINDING_KEYS
from rehabflow.core.catalogue import MATRIX_LABELS, Catalogue
from rehabflow.core.language import listing
from rehabflow.writing.blocks import Material
from rehabflow.writing.numbers import p_text

SUBJECTS = {
    "baseline": "{} at the first visit",
    "change": "change in {}",
    "slope": "trend of {} over therapy",
    "therapy": "{} averaged over therapy",
}
MAX_TOLD = 4  # named features in sentences; the table has them all


def subject(row: Any, catalogue: Catalogue) -> str:
    return SUBJECTS[row.matrix].format(catalogue.label(row.name))


def rows_of(table: pd.DataFrame, finding: Any) -> pd.DataFrame:
    return table[(table[FINDING_KEYS] == [getattr(finding, key) for key in FINDING_KEYS]).all(axis=1)]


def drawn_findings(evidence: pd.DataFrame) -> list[tuple[int, Any]]:
    """Each with the number of its figure: the hypotheses, and then the named features that are not among them."""
    rows = evidence[evidence.r.notna()].drop_duplicates(FINDING_KEYS[1:])
    return list(enumerate(rows.itertuples(), 1))


def evidence_sentences(material: Material) -> list[str]:
    evidence = material.tables["evidence"]
    sentences = [finding_sentence(row, material) for row in evidence[evidence.kind == "hypothesis"].itertuples()]
    if sentences:
        sentences[-1] += " A hypothesis counts only if it was written before the outcomes were seen."
    sentences += omnibus_sentences(material)
    named = sorted(
        (row for _, row in drawn_findings(evidence) if row.kind == "feature"), key=lambda row: row.p_corrected
    )
    sentences += [finding_sentence(row, material) for row in named[:MAX_TOLD]]
    return sentences + ([f"The table names {len(named) - MAX_TOLD} more."] if len(named) > MAX_TOLD else [])


def omnibus_sentences(material: Material) -> list[str]:
    tests = material.tables["evidence"].query("kind == 'omnibus'")
    passed = tests[tests.verdict == "supported"]
    if tests.empty:
        return []
    if passed.empty:
        return [
            f"Testing all features at once found no link with recovery (n = {tests.n.max():g}). This study could have"
            f" found a correlation of about {tests.detectable_r.min():.2f} or more, so weaker links remain open."
        ]
    sentences = []
    for outcome, rows in passed.groupby("outcome", sort=False):
        links = (f"{MATRIX_LABELS[row.matrix]} ({p_text(row.p_corrected, 'corrected p')})" for row in rows.itertuples())
        label = material.context.label(str(outcome))
        sentences.append(f"Testing all features at once found a link of gain in {label} with {listing(links)}.")
    return sentences


def finding_sentence(row: Any, material: Material) -> str:
    gain = f"gain in {material.context.label(row.outcome)}"
    if pd.isna(row.r):
        return f"The declared link of {gain} with {subject(row, material.settings.catalogue)} could not be tested. The warnings say why."
    figures = (
        f"r = {row.r:.2f}, 95% CI {row.ci_low:.2f} to {row.ci_high:.2f}; n = {row.n:g};"
        f" {p_text(row.p_corrected, 'corrected p')}"
    )
    if row.verdict != "supported":
        declared = f"{row.direction} link" if isinstance(row.direction, str) else "link"
        return (
            f"The declared {declared} of {gain} with {subject(row, material.settings.catalogue)} is not supported ({figures}). This study could have"
            f" found a correlation of about {row.detectable_r:.2f} or more."
        )
    start = "As declared, " if row.kind == "hypothesis" else "Found by exploring: "
    check = next(rows_of(material.tables["evidence_checks"], row).itertuples())
    return f"{start}{gain} {'rises' if row.r > 0 else 'falls'} with {subject(row, material.settings.catalogue)} ({figures}).{_doubts(check)}"


def _doubts(check: Any) -> str:
    allowing = "allowing for the baseline score"
    if check.with_time:
        allowing += " and time since stroke"
    if pd.isna(check.survives):
        text = f" Too little is left to test it after {allowing}."
    else:
        text = f" It {'survives' if check.survives else 'does not survive'} {allowing} (r = {check.r_adjusted:.2f})."
    if not check.with_time:
        text += " Time since stroke is not known, and could explain it."
    if pd.notna(check.r_without):
        text += f" Without {check.most_influential}, who matters most, r is {check.r_without:.2f}."
    return text
