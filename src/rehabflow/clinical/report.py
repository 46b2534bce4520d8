"""Scores, the effect of treatment, and strength."""

import pandas as pd

from rehabflow.core.errors import listing
from rehabflow.stats.outcomes import visit_scores
from rehabflow.study.settings import Settings
from rehabflow.writing.blocks import Fold, Material, Section, Text, cell, heading, table, with_interval
from rehabflow.writing.numbers import p_text


def clinical_section(material: Material) -> Section:
    section, tables, context = Section("Clinical scales"), material.tables, material.context
    if material.has("scales"):
        scales, tests = tables["scales"], tables["scale_tests"]
        section.methods.append(_methods(material.settings))
        section.counts = [(f"{context.label(row.scale)} scored at {row.visit}", row.n) for row in scales.itertuples()]
        section.findings = [_change(material, name, own) for name, own in scales.groupby("scale", sort=False)]
        shown = scales.assign(
            scale=scales.scale.map(context.label),
            spread=[f"{cell(mean)} ({cell(sd)})" for mean, sd in zip(scales["mean"], scales.sd, strict=True)],
            middle=with_interval(scales, "median", "q1", "q3"),
        )
        section.blocks.append(
            table(
                shown,
                {
                    "scale": "Scale",
                    "visit": "Visit",
                    "n": "n",
                    "spread": "Mean (SD)",
                    "middle": "Median [quartiles]",
                    "lilliefors_p": "Normality p",
                },
            )
        )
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
            section.blocks.append(
                Fold(
                    "Tests across visits",
                    [
                        table(
                            tests.assign(scale=tests.scale.map(context.label), test=tests.test.str.capitalize()),
                            headers,
                        )
                    ],
                )
            )
        section.blocks += material.pictures("scales")
    if material.has("trial_effects"):
        effects = tables["trial_effects"]
        shown = effects.assign(scale=effects.scale.map(context.label), effect=with_interval(effects, "estimate"))
        section.blocks += [
            heading("Effects of treatment and time"),
            Text(
                "A change across visits includes recovery that would have come anyway. Only a comparison of treatments"
                " (crossover, ancova) speaks for one of them."
            ),
            table(
                shown,
                {
                    "scale": "Scale",
                    "analysis": "Analysis",
                    "term": "Effect",
                    "n": "n",
                    "effect": "Points [95% CI]",
                    "p": "p",
                },
            ),
        ]
        compared = shown[
            (effects.analysis != "mixed")
            & ~effects.term.str.startswith("period")
            & effects.scale.isin(material.settings.outcomes)
        ]
        section.findings += [_comparison(row, material.settings.association.alpha) for _, row in compared.iterrows()]
    if strength := material.pictures("strength"):
        section.blocks += [heading("Strength"), *strength]
    return section


def _change(material: Material, name: str, summary: pd.DataFrame) -> str:
    label, scale, (first, last) = (
        material.context.label(name),
        material.settings.scales[name],
        (summary.iloc[0], summary.iloc[-1]),
    )
    scores = (
        visit_scores(material.tables["clinical"], name, [first.visit, last.visit]).dropna() if len(summary) > 1 else []
    )
    if not len(scores):
        return f"The median {label} at {first.visit} was {first['median']:g} points (n = {first.n:g})."
    paired = pd.DataFrame(scores)
    sentence = (
        f"The median {label} went from {paired[first.visit].median():g} at {first.visit} to"
        f" {paired[last.visit].median():g} at {last.visit}"
    )
    tests = material.tables["scale_tests"]
    own = tests[
        (tests.scale == name)
        & (tests.test == "wilcoxon")
        & (tests["first"] == first.visit)
        & (tests["second"] == last.visit)
    ]
    sentence += f" (n = {len(paired)}" + (f"; Wilcoxon {p_text(own.p.iloc[0])})." if len(own) else ").")
    if scale.mcid:
        gain = (paired[last.visit] - paired[first.visit]) * (1 if scale.higher_is_better else -1)
        sentence += (
            f" {(gain >= scale.mcid).sum()} of {len(gain)} improved by a clinically important amount ({scale.mcid:g}"
            " points)."
        )
    return sentence


def _comparison(row: pd.Series, alpha: float) -> str:
    subject = (
        "Treatment A (BCI) minus treatment B" if row.analysis == "crossover" else f"The groups' difference ({row.term})"
    )
    reading = "the treatments differ" if row.p < alpha else "this study cannot tell the treatments apart"
    return f"{subject} in {row.scale} was {row.effect} points ({p_text(row.p)}): {reading}."


def _methods(settings: Settings) -> str:
    return (
        f"Scores at {listing(settings.visits)} were compared with Wilcoxon tests and, given three visits or more,"
        " Friedman and Nemenyi tests. Quartiles follow the hazen rule. Change over visits was also estimated with a"
        " random-intercept mixed model. A crossover was analysed on the gains of its two periods, and parallel groups"
        " by ANCOVA on the baseline score."
    )


SECTIONS = (clinical_section,)
