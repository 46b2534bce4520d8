"""Did patients improve, and did the treatment matter?"""

from rehabflow.clinical.effect_rows import deciding_p
from rehabflow.clinical.primary import Change, change_in, primary_outcome, primary_result
from rehabflow.clinical.words import points
from rehabflow.core.language import N_, Nn_, say, say_n
from rehabflow.writing.blocks import IMPROVED, Answer, Material

VERDICTS = {1: N_("They improved."), 0: N_("No clear change."), -1: N_("They got worse.")}
MEDIANS = {  # by whether higher is better
    True: Nn_(
        "That is the median gain in {scale} of {n} patient.", "That is the median gain in {scale} of {n} patients."
    ),
    False: Nn_(
        "That is the median change in {scale} of {n} patient, and lower is better.",
        "That is the median change in {scale} of {n} patients, and lower is better.",
    ),
}
TREATMENTS = {  # by the design, and whether the difference is clear
    ("crossover", True): N_(
        "The treatment mattered: the BCI gave {estimate:+.1f} points against the other treatment"
        " (likely {low:+.1f} to {high:+.1f})."
    ),
    ("crossover", False): N_(
        "Whether the treatment mattered is open: the BCI gave {estimate:+.1f} points against the other treatment"
        " (likely {low:+.1f} to {high:+.1f})."
    ),
    ("parallel", True): N_(
        "The treatment mattered: {arm} gave {estimate:+.1f} points against {control}"
        " (likely {low:+.1f} to {high:+.1f})."
    ),
    ("parallel", False): N_(
        "Whether the treatment mattered is open: {arm} gave {estimate:+.1f} points against {control}"
        " (likely {low:+.1f} to {high:+.1f})."
    ),
}
OPEN_AMONG_ARMS = N_(
    "Whether the treatment mattered is open: of the arms, most clearly {arm} gave {estimate:+.1f} points against"
    " {control} (likely {low:+.1f} to {high:+.1f})."
)


def improvement(material: Material) -> Answer | None:
    name = primary_outcome(material)
    change = change_in(material, name)
    if change.by_person.empty:
        return None
    verdict = say(VERDICTS[change.direction(material.settings.association.alpha)])
    sentences = [
        say_n(*MEDIANS[change.scale.higher_is_better], len(change.by_person), scale=material.context.label(name)),
        *_responders(change),
        _treatment(material),
    ]
    return Answer(IMPROVED, verdict, points(change.by_person.median(), "+g"), " ".join(sentences))


def _responders(change: Change) -> list[str]:
    if not change.scale.mcid:
        return []
    return [
        say(
            "{responders} improved enough to matter clinically ({mcid}).",
            responders=change.responders,
            mcid=points(change.scale.mcid),
        )
    ]


def _treatment(material: Material) -> str:
    rows, people = primary_result(material), material.tables["participants"]
    if rows.empty:
        if people.group.nunique() > 1 or people.sequence.nunique() > 1:
            return say("The treatments could not be compared.")
        return say("With no comparison group, it may have come without the treatment.")
    clearest = rows.sort_values("p", kind="stable").iloc[0]
    design = "crossover" if clearest.analysis == "crossover" else "parallel"
    is_clear = bool(deciding_p(clearest) < material.settings.association.alpha)
    is_open_among_arms = design == "parallel" and len(rows) > 1 and not is_clear
    return say(
        OPEN_AMONG_ARMS if is_open_among_arms else TREATMENTS[design, is_clear],
        arm=clearest.arm,
        control=clearest.reference,
        estimate=clearest.estimate,
        low=clearest.ci_low,
        high=clearest.ci_high,
    )
