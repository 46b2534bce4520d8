"""What goes with recovery?"""

from typing import Any

import pandas as pd

from rehabflow.association.findings import SUBJECTS, rows_of
from rehabflow.writing.blocks import GOES_WITH, Answer, Material, count
from rehabflow.writing.methods import gain_label


def association_answer(material: Material) -> Answer | None:
    evidence = material.tables["evidence"]
    tested = evidence.dropna(subset="p")
    found = tested[(tested.verdict == "supported") & (tested.kind != "omnibus")]
    if len(found):
        ranked = found.assign(is_explored=found.kind == "feature").sort_values(
            ["is_explored", "p_corrected"], kind="stable"
        )
        best = next(ranked.itertuples())
        others = len(found.drop_duplicates(["matrix", "outcome", "name"])) - 1
        more = f" {count(others, 'more link')} passed." if others else ""
        return Answer(
            GOES_WITH, _claim(best, material), f"r = {best.r:+.2f}".replace("-", "−"), _standing(best, material) + more
        )
    if tested.empty:
        return None
    declared = (tested.kind == "hypothesis").sum()
    text = f"None of the {count(declared, 'declared link')} held, and a" if declared else "A"
    text += (
        f" test of all measurements found none. With {tested.n.max():g} patients, a correlation under about"
        f" {tested.detectable_r.min():.2f} could easily be missed."
    )
    return Answer(GOES_WITH, "Nothing yet.", "0 links", text)


def _claim(row: Any, material: Material) -> str:
    is_better = (row.r > 0) == material.settings.scales[row.outcome].higher_is_better
    catalogue, label = (
        material.settings.catalogue,
        gain_label(material.settings, row.outcome, material.settings.trial.primary_visit),
    )
    if catalogue[row.name].kind.is_yes_or_no and row.matrix == "baseline":
        return f"Patients with {catalogue.in_words(row.name)} gained {'more' if is_better else 'less'} in {label}."
    if row.matrix in ("change", "slope"):
        when = " over therapy" if row.matrix == "slope" else ""
        way = "rise" if is_better else "fall"
        return f"Gains in {label} were larger with a {way}{when} in {catalogue.in_words(row.name)}."
    return (
        f"Gains in {label} were larger with {'higher' if is_better else 'lower'}"
        f" {SUBJECTS[row.matrix].format(catalogue.in_words(row.name))}."
    )


def _standing(row: Any, material: Material) -> str:
    check = rows_of(material.tables["evidence_checks"], row).iloc[0]
    origin = (
        "This was declared in advance" if row.kind == "hypothesis" else "This was found by exploring, so confirm it"
    )
    rivals = "initial severity and time since stroke" if check.with_time else "initial severity"
    if pd.isna(check.survives):
        return f"{origin} ({row.n:g} patients)."
    return (
        f"{origin} ({row.n:g} patients). It {'holds' if check.survives else 'does not hold'} after allowing for"
        f" {rivals}."
    )
