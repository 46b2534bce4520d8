"""Imagined walking: the corrected result first, and the published procedure beside it."""

import pandas as pd

from rehabflow.core.language import listing
from rehabflow.writing.blocks import Material, Section, Text, table
from rehabflow.writing.numbers import p_text, span
from rehabflow.writing.people import across, untested


def gait_section(material: Material) -> Section:
    section, tables, settings = Section("Gait imagery"), material.tables, material.settings.gait
    if "gait_group" not in tables:
        return section
    tests, accuracy = tables["gait_group"], tables["gait_accuracy"]
    for row in tests[tests.bands == "fixed"].itertuples():
        reading = "" if pd.isna(row.p) else f" ({p_text(row.p)} against chance, across {row.n:g} participants)"
        section.findings.append(
            "With bands fixed in advance, the causal detector told imagined walking from rest with a balanced accuracy"
            f" of {50 + row.estimate:.0f}%{reading}."
        )
    section.findings += _timing(accuracy[accuracy.bands == "fixed"]) + untested(tests, "the detector")
    section.blocks = [
        Text(
            "The thesis chose its bands by looking at all runs. Here they are fixed in advance, or chosen on the first"
            " run alone. The detector trains on the first run and is scored on the others."
        ),
        across(tests, {"bands": "Bands"}, "Points above chance"),
        table(
            accuracy,
            {
                "participant_id": "Participant",
                "file": "Run",
                "bands": "Bands",
                "balanced_accuracy": "Balanced accuracy (%)",
                "accuracy": "Accuracy, as published (%)",
                "schedule_accuracy": "Schedule alone (%)",
                "on_delay_s": "Delay on (s)",
                "off_delay_s": "Delay off (s)",
            },
        ),
        *material.pictures("gait"),
        table(
            tables["gait_bands"],
            {
                "participant_id": "Participant",
                "session": "Session",
                "low_hz": "Chosen band from (Hz)",
                "high_hz": "To (Hz)",
                "change_percent": "Change in run 1 (%)",
            },
        ),
    ]
    section.methods.append(
        f"For gait, Laplacians of {listing(settings.channels)} were filtered causally into"
        f" {listing(span(band, 'Hz') for band in settings.bands.values())}, squared, smoothed over"
        f" {settings.smooth_s:g} s, and detrended over {settings.trend_s:g} s. Gaussian naive Bayes with equal priors"
        f" decided every {settings.step_s:g} s."
    )
    return section


def _timing(runs: pd.DataFrame) -> list[str]:
    if runs.empty:
        return []
    means = runs.groupby("participant_id")[["balanced_accuracy", "schedule_accuracy", "on_delay_s"]].mean().mean()
    sentence = f"A clock that knows only the schedule scores {means.schedule_accuracy:.0f}%."
    if means.schedule_accuracy >= means.balanced_accuracy:
        sentence += " The detector gains from a regular schedule, so expect less when people walk at will."
    if pd.notna(means.on_delay_s):
        sentence += (
            f" The detector switches on {abs(means.on_delay_s):.1f} s"
            f" {'after' if means.on_delay_s >= 0 else 'before'} imagery starts."
        )
    return [sentence]


SECTIONS = (gait_section,)
