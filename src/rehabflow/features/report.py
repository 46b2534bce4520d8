"""The part of the report on slopes and correlations."""

import pandas as pd

from rehabflow.core.feature_names import feature_label, parse_feature
from rehabflow.core.sites import ROLE_WORDS
from rehabflow.writing.blocks import PHYSIOLOGY, Drawing, Fold, Material, Section, Text, heading, table
from rehabflow.writing.charts import line_chart

LOW = 0.5


def slopes_section(material: Material) -> Section:
    pictures = material.pictures("slopes")
    section = Section(PHYSIOLOGY, [heading("Trends over therapy"), *pictures] if pictures else [])
    for person, course in material.tables["therapy"].groupby("participant_id") if material.has("therapy") else []:
        days = course.pivot_table("value", "days_since_stroke", "feature")
        charts = []
        for band in sorted({parse_feature(name).band for name in days} - {""}):
            sides = {
                label: days[name] for role, label in ROLE_WORDS.items() if (name := f"erd_db_{band}_C_{role}") in days
            }
            charts += [line_chart(f"Motor {band} power in the task (dB)", sides)] if sides else []
        if "bci_accuracy" in days:
            charts.append(line_chart("BCI accuracy (%)", {"accuracy": days.bci_accuracy}, (0, 100)))
        section.pages[person] = [heading("Therapy, by days since the stroke"), Drawing(charts)] if charts else []
    return section


def correlations_section(material: Material) -> Section:
    return Section("Correlations among the features", material.pictures("correlations"))


def reliability_section(material: Material) -> Section:
    section = Section(PHYSIOLOGY)
    found = material.tables["reliability"] if material.has("reliability") else pd.DataFrame(columns=["split_half"])
    if found.split_half.isna().all():
        return section
    estimates = found[["split_half", "between_sessions"]].astype(float)
    is_low, is_known = (estimates < LOW).any(axis=1), estimates.notna().any(axis=1)
    low, known = is_low.sum(), is_known.sum()
    marks = is_low.map({True: "unreliable", False: ""}).where(is_known, "not known")
    shown = found.assign(label=found.feature.map(feature_label), mark=marks)
    headers = {
        "label": "Feature",
        "n": "n",
        "split_half": "Split-half",
        "between_sessions": "Between sessions",
        "sdc": "Smallest detectable change",
        "mark": f"Under {LOW:g}",
    }
    section.findings.append(
        f"{low} of {known} measured features have a reliability under {LOW:g}: they differ between people less than"
        " within one."
    )
    section.checks = [f"{known - low} of {known} measures agree at least moderately with themselves when repeated."]
    if known < len(found):
        section.checks.append(f"That could not be checked for {len(found) - known} more.")
    section.blocks = [
        heading("Reliability"),
        Text(
            "A feature that does not agree with itself cannot go with recovery. Split-half reliability compares"
            " random halves of each person's first session. It misses the variation between days, so the smallest"
            " detectable change comes only from neighbouring therapy sessions. With few people, each figure is rough."
        ),
        Fold("Every feature", [table(shown, headers)]),
    ]
    section.methods.append(
        "Reliability is ICC(2,1) across participants: over 20 random halves of the first session, stepped up by 2r /"
        " (1 + r), and between any neighbouring therapy sessions."
    )
    return section


SECTIONS = (
    slopes_section,
    reliability_section,
    correlations_section,
)
