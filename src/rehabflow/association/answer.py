"""What goes with recovery?"""

from typing import Any

import pandas as pd

from rehabflow.association.findings import SUBJECTS, rows_of
from rehabflow.core.feature_names import COMPOSITE, feature_label, parse_feature
from rehabflow.core.sites import ROLE_WORDS
from rehabflow.writing.blocks import GOES_WITH, Answer, Material, count
from rehabflow.writing.methods import gain_label

REGIONS = {"F": "frontal", "C": "motor", "T": "temporal", "P": "parietal"}
MEPS = {
    "mep_status": "a motor response",
    "mep_present": "a motor response",
    "mep_latency": "the delay of the motor response",
}
MEPS |= {"mep_persistence": "the share of pulses with a motor response"}


def in_words(name: str) -> str:
    feature = parse_feature(name)
    side = ROLE_WORDS.get(feature.role, "middle")
    places = " and ".join(REGIONS.get(own := site.removesuffix(f"_{feature.role}"), own) for site in feature.sites)
    if (match := COMPOSITE.fullmatch(name)) and match[1]:
        return f"{match[1]} power during the task, over the whole head"
    if feature.measure in ("erd", "erd_db"):
        return f"{feature.band} power during the task, " + (
            f"over the {side} {places} cortex" if feature.role else f"at {places}"
        )
    if feature.measure == "erd_laterality":
        return f"{feature.band} power during the task, affected minus unaffected side"
    if feature.measure == "coh":
        return f"{feature.band} coupling of the {side} {places} cortex"
    if feature.measure.startswith("mep_"):
        return f"{MEPS.get(feature.measure, 'the size of the motor response')} to TMS of the {side} hemisphere"
    return feature_label(name)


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
    feature, label = parse_feature(row.name), gain_label(material.settings, row.outcome)
    if feature.measure in ("mep_status", "mep_present") and row.matrix == "baseline":
        return f"Patients with {in_words(row.name)} gained {'more' if is_better else 'less'} in {label}."
    if row.matrix in ("change", "slope"):
        when = " over therapy" if row.matrix == "slope" else ""
        return f"Gains in {label} were larger with a {'rise' if is_better else 'fall'}{when} in {in_words(row.name)}."
    return (
        f"Gains in {label} were larger with {'higher' if is_better else 'lower'}"
        f" {SUBJECTS[row.matrix].format(in_words(row.name))}."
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
