"""What goes with recovery?"""

from typing import Any

import pandas as pd

from rehabflow.association.direction import claim, sign_explained
from rehabflow.association.findings import check_of
from rehabflow.core.language import say, say_n
from rehabflow.writing.blocks import GOES_WITH, Answer, Material


def association_answer(material: Material) -> Answer | None:
    tested = material.tables["evidence"].dropna(subset="p")
    if tested.empty:
        return None
    found = tested[(tested.verdict == "supported") & (tested.kind != "omnibus")]
    return _best_link(found, material) if len(found) else _no_link(tested)


def _best_link(found: pd.DataFrame, material: Material) -> Answer:
    ranked = found.assign(is_explored=found.kind == "feature").sort_values(
        ["is_explored", "p_corrected"], kind="stable"
    )
    best: Any = next(ranked.itertuples())
    sentences = [_origin(best), *_survival(check_of(best, material)), *sign_explained(best, material.settings)]
    if others := len(found.drop_duplicates(["matrix", "outcome", "name"])) - 1:
        sentences.append(say_n("{n} more link passed.", "{n} more links passed.", others))
    figure = f"r = {best.r:+.2f}".replace("-", "−")
    return Answer(GOES_WITH, claim(best, material.settings), figure, " ".join(sentences))


def _no_link(tested: pd.DataFrame) -> Answer:
    declared = (tested.kind == "hypothesis").sum()
    if not declared:
        outcome = say("A test of all measurements found none.")
    elif (tested.kind == "omnibus").any():
        outcome = say_n(
            "The {n} declared link did not hold, and a test of all measurements found none.",
            "None of the {n} declared links held, and a test of all measurements found none.",
            declared,
        )
    else:
        outcome = say_n("The {n} declared link did not hold.", "None of the {n} declared links held.", declared)
    power = say_n(
        "With {n} patient, a correlation under about {r:.2f} could easily be missed.",
        "With {n} patients, a correlation under about {r:.2f} could easily be missed.",
        tested.n.max(),
        r=tested.detectable_r.min(),
    )
    return Answer(GOES_WITH, say("Nothing yet."), say("0 links"), " ".join([outcome, power]))


def _origin(finding: Any) -> str:
    if finding.kind == "hypothesis":
        return say_n(
            "This was declared in advance ({n} patient).", "This was declared in advance ({n} patients).", finding.n
        )
    return say_n(
        "This was found by exploring, so confirm it ({n} patient).",
        "This was found by exploring, so confirm it ({n} patients).",
        finding.n,
    )


def _survival(check: Any) -> list[str]:
    if pd.isna(check.survives):
        return []
    if check.with_time and check.survives:
        return [say("It holds after allowing for initial severity and time since stroke.")]
    if check.with_time:
        return [say("It does not hold after allowing for initial severity and time since stroke.")]
    if check.survives:
        return [say("It holds after allowing for initial severity.")]
    return [say("It does not hold after allowing for initial severity.")]
