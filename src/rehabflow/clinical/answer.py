"""Did patients improve, and did the treatment matter?"""

from rehabflow.clinical.effect_rows import control_in, deciding_p
from rehabflow.clinical.findings import primary_gains, primary_outcome, primary_result
from rehabflow.writing.blocks import IMPROVED, Answer, Material, count


def improvement(material: Material) -> Answer | None:
    name, alpha = primary_outcome(material), material.settings.association.alpha
    gain, p = primary_gains(material, name)
    if gain.empty:
        return None
    mcid, direction = material.settings.scales[name].mcid, gain.median() or gain.mean()
    verdict = "No clear change." if not p < alpha else "They improved." if direction > 0 else "They got worse."
    text = f"That is the median gain in {material.context.label(name)} of {count(len(gain), 'patient')}"
    text += f"; {(gain >= mcid).sum()} gained enough to matter clinically ({mcid:g} points)." if mcid else "."
    return Answer(IMPROVED, verdict, f"{gain.median():+g} points", f"{text} {_treatment(material, name)}")


def _treatment(material: Material, name: str) -> str:
    rows, people = primary_result(material), material.tables["participants"]
    if rows.empty:
        has_arms = people.group.nunique() > 1 or people.sequence.nunique() > 1
        return (
            "The treatments could not be compared."
            if has_arms
            else "With no comparison group, it may have come without the treatment."
        )
    best = rows.sort_values("p", kind="stable").iloc[0]
    sign = material.settings.scales[name].sign
    arm, control = ("the BCI", "the other treatment") if best.analysis == "crossover" else (best.arm, control_in(best))
    low, high = sorted([sign * best.ci_low, sign * best.ci_high])
    size = f"{arm} gave {sign * best.estimate:+.1f} points against {control} (likely {low:+.1f} to {high:+.1f})"
    if deciding_p(best) < material.settings.association.alpha:
        return f"The treatment mattered: {size}."
    return f"Whether the treatment mattered is open: {'of the arms, most clearly ' if len(rows) > 1 else ''}{size}."
