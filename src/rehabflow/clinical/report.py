"""The trial as its authors report it: Table 1, the flow, the primary result, and then every scale."""

from collections import defaultdict

import pandas as pd

from rehabflow.clinical.answer import improvement
from rehabflow.clinical.findings import (
    change_sentence,
    primary_gains,
    primary_outcome,
    primary_result,
    treatment_sentences,
)
from rehabflow.core.language import listing
from rehabflow.stats.outcomes import visit_scores
from rehabflow.writing.blocks import (
    Block,
    Drawing,
    Fold,
    Material,
    Section,
    Text,
    cell,
    count,
    heading,
    table,
    with_interval,
)
from rehabflow.writing.charts import line_chart

EFFECT_HEADERS = {
    "scale": "Scale",
    "analysis": "Analysis",
    "term": "Effect",
    "visit": "Visit",
    "n": "n",
    "effect": "Points [95% CI]",
    "p": "p",
    "p_corrected": "p over arms",
}
UNSTRUCTURED = "an unstructured covariance (REML, Satterthwaite's degrees of freedom)"
METHODS = {  # by the analysis and method of a row of the effects
    ("crossover", "least squares"): (
        "The crossover was analysed on the gains of its two periods, assuming no carry-over."
    ),
    ("mmrm", "unstructured"): (
        "Arms were compared by a mixed model for repeated measures, with the first score and the arm each crossed"
        f" with the visit, and {UNSTRUCTURED}."
    ),
    ("mmrm", "least squares"): (
        "Where there were too few participants for a repeated-measures model, arms were compared by ANCOVA at each"
        " visit."
    ),
    ("ancova", "least squares"): "ANCOVA on the first score was also fitted to those who had both scores.",
    ("mixed", "unstructured"): f"Change from the first visit was estimated with {UNSTRUCTURED}.",
    ("mixed", "least squares"): (
        "Where that covariance could not be estimated, each visit's changes were analysed by least squares."
    ),
}
Shown = tuple[pd.DataFrame, dict[str, str]]  # a table with its headers


def clinical_section(material: Material) -> Section:
    section, tables = Section("Clinical scales"), material.tables
    if material.has("scales"):
        scales = tables["scales"]
        section.counts = [
            (f"{material.context.label(row.scale)} scored at {row.visit}", row.n) for row in scales.itertuples()
        ]
        section.findings = [change_sentence(material, name, own) for name, own in scales.groupby("scale", sort=False)]
        section.findings += treatment_sentences(material)
        section.answer, section.checks, section.pages = improvement(material), _completeness(material), _pages(material)
        section.methods.append(_methods(material))
        section.blocks = [
            heading("Participants at baseline"),
            Text("Mean (SD); median [quartiles]. Or count (%)."),
            table(*_characteristics(tables["characteristics"])),
            *material.pictures_named("arms", "flow"),
            Fold("The flow as a table", [table(*_flow(tables["flow"]))]),
            *_effects(material),
            *_scales(material),
        ]
    if strength := material.pictures("strength"):
        section.blocks += [heading("Strength"), *strength]
    return section


def _completeness(material: Material) -> list[str]:
    listed, followed = len(material.tables["participants"]), len(primary_gains(material, primary_outcome(material))[0])
    return [f"{followed} of {count(listed, 'patient')} have both main scores."] if followed else []


def _pages(material: Material) -> dict[str, list[Block]]:
    charts = defaultdict(list)
    for name, summary in material.tables["scales"].groupby("scale", sort=False):
        scale = material.settings.scales[name]
        scores = visit_scores(material.tables["clinical"], name, list(summary.visit))
        for person, own in scores.dropna(how="all").iterrows():
            title = f"{material.context.label(name)}: {', '.join(map(cell, own))}"
            charts[person].append(
                line_chart(title, {"this patient": own, "median of all": scores.median()}, (scale.min, scale.max))
            )
    return {person: [heading("Scores"), Drawing(own)] for person, own in charts.items()}


def _effects(material: Material) -> list[Block]:
    def labelled(frame: pd.DataFrame) -> pd.DataFrame:
        return frame.assign(scale=frame.scale.map(material.context.label))

    tables = material.tables
    blocks: list[Block] = [
        heading("Effects of treatment and time"),
        Text(
            "A change across visits includes recovery that would have come anyway. Only a comparison of treatments"
            " speaks for one of them."
        ),
    ]
    if len(primary := primary_result(material)):
        blocks += [Text("The primary result:"), table(*_shown_effects(labelled(primary)))]
    blocks += material.pictures("arms", lambda name: name != "flow")
    blocks.append(Fold("Each arm at each visit", [table(*_arms(labelled(tables["arms"])))]))
    if material.has("responders"):
        blocks.append(Fold("Difference in responders", [table(*_responders(labelled(tables["responders"])))]))
    if material.has("trial_effects"):
        blocks.append(Fold("Every effect", [table(*_shown_effects(labelled(tables["trial_effects"])))]))
    return blocks


def _scales(material: Material) -> list[Block]:
    scales, tests, label = material.tables["scales"], material.tables["scale_tests"], material.context.label
    shown = scales.assign(
        scale=scales.scale.map(label),
        spread=_with_sd(scales["mean"], scales.sd),
        middle=with_interval(scales, "median", "q1", "q3"),
    )
    headers = {
        "scale": "Scale",
        "visit": "Visit",
        "n": "n",
        "spread": "Mean (SD)",
        "middle": "Median [quartiles]",
        "lilliefors_p": "Normality p",
    }
    blocks: list[Block] = [heading("Everyone together"), table(shown, headers)]
    if len(tests):
        headers = {
            "scale": "Scale",
            "test": "Test",
            "first": "From",
            "second": "To",
            "n": "n",
            "statistic": "Statistic",
            "p": "p",
        }
        blocks.append(
            Fold(
                "Tests across visits",
                [table(tests.assign(scale=tests.scale.map(label), test=tests.test.str.capitalize()), headers)],
            )
        )
    return blocks + material.pictures("scales")


def _with_sd(means: pd.Series, sds: pd.Series) -> list[str]:
    return ["–" if pd.isna(mean) else f"{cell(mean)} ({cell(sd)})" for mean, sd in zip(means, sds, strict=True)]


def _by_arm(rows: pd.Series, frame: pd.DataFrame, column: str, first: str) -> Shown:
    """A column for each arm. Those are known by their place, since an arm may have any name."""
    places = {name: f"arm{index}" for index, name in enumerate(frame.group.unique())}
    wide = frame.assign(row=rows, place=frame.group.map(places)).pivot(index="row", columns="place", values=column)
    headers = {"row": first} | {place: name for name, place in places.items()}
    return wide.loc[rows.unique()].reset_index(), headers


def _characteristics(frame: pd.DataFrame) -> Shown:
    levels = frame.level.map(lambda level: "" if pd.isna(level) else f": {level}").astype(str)
    rows = frame.characteristic.str.replace("_", " ") + levels
    sizes = frame.groupby("group").n.transform("max")
    shown = frame.assign(group=[f"{name} (n = {n:g})" for name, n in zip(frame.group, sizes, strict=True)])
    shown["summary"] = [
        text if n == size or pd.isna(text) else f"{text}, of {n:g}"
        for text, n, size in zip(frame.summary, frame.n, sizes, strict=True)
    ]
    return _by_arm(rows, shown, "summary", "Characteristic")


def _flow(frame: pd.DataFrame) -> Shown:
    return _by_arm(frame.step, frame, "n", "Step")


def _arms(frame: pd.DataFrame) -> Shown:
    responders = [
        "–" if pd.isna(count) else f"{count:g} of {n:g}"
        for count, n in zip(frame.responders, frame.n_change, strict=True)
    ]
    shown = frame.assign(
        score=_with_sd(frame["mean"], frame.sd),
        change=_with_sd(frame.mean_change, frame.sd_change),
        responders=responders,
    )
    headers = {"scale": "Scale", "visit": "Visit", "group": "Arm", "n": "n"}
    return shown, headers | {"score": "Mean (SD)", "change": "Change (SD)", "responders": "Responders"}


def _responders(frame: pd.DataFrame) -> Shown:
    in_percent = 100 * frame[["difference", "ci_low", "ci_high"]]
    headers = {"scale": "Scale", "visit": "Visit", "term": "Arms", "shown": "Percentage points [95% CI]"}
    return frame.assign(shown=with_interval(in_percent, "difference")), headers


def _shown_effects(frame: pd.DataFrame) -> Shown:
    return frame.assign(effect=with_interval(frame, "estimate")), EFFECT_HEADERS


def _methods(material: Material) -> str:
    """A sentence for each analysis that was run."""
    tests, effects = {*material.tables["scale_tests"].test}, material.tables["trial_effects"]
    ran = {(row.analysis, row.method) for row in effects.itertuples()}
    sentences = ["Quartiles follow the hazen rule."]
    if tests:
        sentences.append(f"Visits were compared by {listing(name.capitalize() for name in sorted(tests))} tests.")
    sentences += [text for analysis, text in METHODS.items() if analysis in ran]
    if effects.arm.nunique() > 1:
        sentences.append("Comparisons with the control were corrected over the arms by Holm's method.")
    if "site" in material.tables["participants"] and effects.arm.notna().any():
        sentences.append("Comparisons of parallel arms were adjusted for site.")
    if material.has("responders"):
        sentences.append("Differences in responders have Newcombe's interval.")
    return " ".join(sentences)


LATEX = {
    "characteristics": ("Participants at baseline: mean (SD); median [quartiles], or count", _characteristics),
    "flow": ("Flow of participants", _flow),
    "arms": ("Each arm at each visit", _arms),
    "trial_effects": ("Effects of treatment and time", _shown_effects),
}
SECTIONS = (clinical_section,)
