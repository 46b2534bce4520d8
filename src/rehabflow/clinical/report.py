"""The trial as its authors report it: Table 1, the flow, the primary result, and then every scale."""

from collections import defaultdict
from typing import Any

import pandas as pd

from rehabflow.clinical.answer import improvement
from rehabflow.clinical.findings import (
    change_sentence,
    primary_gains,
    primary_outcome,
    primary_result,
    treatment_sentences,
)
from rehabflow.core.errors import listing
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
Shown = tuple[str, pd.DataFrame, dict[str, str]]  # a caption, and a table with its headers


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
            table(*_characteristics(tables["characteristics"])[1:]),
            *material.pictures_named("arms", "flow"),
            Fold("The flow as a table", [table(*_flow(tables["flow"])[1:])]),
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
        scale, scores = (
            material.settings.scales[name],
            visit_scores(material.tables["clinical"], name, list(summary.visit)),
        )
        for person, own in scores.dropna(how="all").iterrows():
            title = f"{material.context.label(name)}: {', '.join(map(cell, own))}"
            charts[person].append(
                line_chart(title, {"this patient": own, "median of all": scores.median()}, (scale.min, scale.max))
            )
    return {person: [heading("Scores"), Drawing(own)] for person, own in charts.items()}


def _effects(material: Material) -> list[Block]:
    tables, label = material.tables, material.context.label
    blocks: list[Block] = [
        heading("Effects of treatment and time"),
        Text(
            "A change across visits includes recovery that would have come anyway. Only a comparison of treatments"
            " speaks for one of them."
        ),
    ]
    if len(primary := primary_result(material)):
        blocks += [
            Text("The primary result:"),
            table(*_shown_effects(primary.assign(scale=primary.scale.map(label)))[1:]),
        ]
    blocks += material.pictures("arms", lambda name: name != "flow")
    blocks.append(
        Fold(
            "Each arm at each visit", [table(*_arms(tables["arms"].assign(scale=tables["arms"].scale.map(label)))[1:])]
        )
    )
    if material.has("responders"):
        shares = tables["responders"].assign(
            **{name: 100 * tables["responders"][name] for name in ("difference", "ci_low", "ci_high")}
        )
        headers = {"scale": "Scale", "visit": "Visit", "term": "Arms", "shown": "Percentage points [95% CI]"}
        blocks.append(
            Fold(
                "Difference in responders",
                [
                    table(
                        shares.assign(scale=shares.scale.map(label), shown=with_interval(shares, "difference")), headers
                    )
                ],
            )
        )
    if material.has("trial_effects"):
        effects = tables["trial_effects"]
        blocks.append(
            Fold("Every effect", [table(*_shown_effects(effects.assign(scale=effects.scale.map(label)))[1:])])
        )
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


def _by_arm(rows: pd.Series, frame: pd.DataFrame, column: str, first: str) -> tuple[pd.DataFrame, dict[str, str]]:
    """A column for each arm. Those are known by their place, since an arm may have any name."""
    names = list(frame.group.unique())
    wide = frame.assign(row=rows, place=frame.group.map(lambda name: f"arm{names.index(name)}")).pivot(
        index="row", columns="place", values=column
    )
    return wide.loc[rows.unique()].reset_index(), {"row": first} | {
        f"arm{index}": name for index, name in enumerate(names)
    }


def _characteristics(frame: pd.DataFrame) -> Shown:
    rows = frame.characteristic.str.replace("_", " ") + frame.level.map(": {}".format, na_action="ignore").astype(
        object
    ).fillna("")
    sizes = frame.groupby("group").n.transform("max")
    shown = frame.assign(group=[f"{name} (n = {n:g})" for name, n in zip(frame.group, sizes, strict=True)])
    shown["summary"] = [
        text if n == size or pd.isna(text) else f"{text}, of {n:g}"
        for text, n, size in zip(frame.summary, frame.n, sizes, strict=True)
    ]
    return "Participants at baseline: mean (SD); median [quartiles], or count", *_by_arm(
        rows, shown, "summary", "Characteristic"
    )


def _flow(frame: pd.DataFrame) -> Shown:
    return "Flow of participants", *_by_arm(frame.step, frame, "n", "Step")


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
    return (
        "Each arm at each visit",
        shown,
        {
            "scale": "Scale",
            "visit": "Visit",
            "group": "Arm",
            "n": "n",
            "score": "Mean (SD)",
            "change": "Change (SD)",
            "responders": "Responders",
        },
    )


def _shown_effects(frame: pd.DataFrame) -> Shown:
    return "Effects of treatment and time", frame.assign(effect=with_interval(frame, "estimate")), EFFECT_HEADERS


def _methods(material: Material) -> str:
    tests, effects = {*material.tables["scale_tests"].test}, material.tables["trial_effects"]
    ran = {(row.analysis, row.method) for row in effects.itertuples()}
    repeated = "an unstructured covariance (REML, Satterthwaite's degrees of freedom)"
    sentences = {
        "Quartiles follow the hazen rule.": True,
        f"Visits were compared by {listing(name.capitalize() for name in sorted(tests))} tests.": tests,
        "The crossover was analysed on the gains of its two periods, assuming no carry-over.": (
            "crossover",
            "least squares",
        )
        in ran,
        (
            "Arms were compared by a mixed model for repeated measures, with the first score and the arm each"
            f" crossed with the visit, and {repeated}."
        ): (
            "mmrm",
            "unstructured",
        )
        in ran,
        (
            "Where there were too few participants for a repeated-measures model, arms were compared by ANCOVA at"
            " each visit."
        ): (
            "mmrm",
            "least squares",
        )
        in ran,
        "ANCOVA on the first score was also fitted to those who had both scores.": ("ancova", "least squares") in ran,
        "Comparisons with the control were corrected over the arms by Holm's method.": effects.arm.nunique() > 1,
        f"Change from the first visit was estimated with {repeated}.": ("mixed", "unstructured") in ran,
        "Where that covariance could not be estimated, each visit's changes were analysed by least squares.": (
            "mixed",
            "least squares",
        )
        in ran,
        "Comparisons of parallel arms were adjusted for site.": "site" in material.tables["participants"]
        and effects.arm.notna().any(),
        "Differences in responders have Newcombe's interval.": material.has("responders"),
    }
    return " ".join(text for text, was_run in sentences.items() if was_run)


LATEX: dict[str, Any] = {
    "characteristics": _characteristics,
    "flow": _flow,
    "arms": _arms,
    "trial_effects": _shown_effects,
}
SECTIONS = (clinical_section,)
