"""Learning under each scheme: the corrected result first, and the published procedure beside it."""

import pandas as pd

from rehabflow.core.language import listing
from rehabflow.feedback.sources import of_one_source
from rehabflow.writing.blocks import Fold, Material, Section, Text, count, heading, table
from rehabflow.writing.numbers import p_text, span
from rehabflow.writing.people import ANOVA, across, untested

WHO = {"participant_id": "Participant", "condition": "Scheme"}
TESTS = WHO | {"factor": "Factor"} | ANOVA | {"rises": "Learning rule met"}
TRENDS = WHO | {"pair": "Pair"} | ANOVA
TRENDS |= {"q": "q", "r_ca": "r_ca", "n_sessions": "Sessions", "p_ca": "p of r_ca", "q_ca": "q of r_ca"}
CHOICES = WHO | {"session": "Session", "task": "Task", "channel": "Channel", "frequency_hz": "Hz"}
CHOICES |= {"r2": "r²", "p_selection": "p_selection"}
RUNS = WHO | {"file": "File", "logged": "Logged (%)", "replayed": "Replayed (%)"}
PREDICTORS = {"measure": "Predictor", "sample": "Participants", "n": "n", "r": "r", "p": "p"}


def _across_people(material: Material, measure: str) -> pd.DataFrame:
    tests = material.tables["feedback_group"]
    return tests[tests.measure == measure]


def _add_learning(section: Section, material: Material) -> None:
    tables, alpha = material.tables, material.settings.feedback.alpha
    learning, faster = _across_people(material, "accuracy_slope"), _across_people(material, "learning_difference")
    for row in learning.dropna(subset="q").itertuples():
        reading = "people learned" if row.estimate > 0 else "people got worse"
        if row.q >= alpha:
            reading = "no reliable learning"
        section.findings.append(
            f"Under {row.condition}, accuracy changed by {row.estimate:+.1f} points a session across {row.n:g}"
            f" participants ({p_text(row.q, 'q')}): {reading}."
        )
    for row in faster.dropna(subset="q").itertuples():
        reading = "they differ" if row.q < alpha else "this study cannot tell them apart"
        section.findings.append(
            f"Between the schemes ({row.condition}), learning differed by {row.estimate:+.1f} points a session (n ="
            f" {row.n:g}; {p_text(row.q, 'q')}): {reading}."
        )
    used = of_one_source(tables["feedback_accuracy"])
    if others := sorted({*tables["feedback_accuracy"].participant_id} - {*used.participant_id}):
        section.findings.append(
            f"These tests use {used.source.iloc[0]} accuracy, and leave out {listing(others, 8)}, who have only the"
            " other kind."
        )
    elif (used.source == "replayed").any():
        section.findings.append("No accuracy was logged, so these are the accuracies of a replayed decoder.")
    section.findings += untested(learning, "learning")
    section.blocks += [
        heading("Learning, tested across people"),
        across(learning, {"condition": "Scheme"}, "Points a session"),
        across(_across_people(material, "scheme_difference"), {"condition": "Schemes"}, "Difference in points"),
        across(faster, {"condition": "Schemes"}, "Difference in learning, points a session"),
        *material.pictures_from("feedback", "accuracy"),
        Fold("As published: inside each person, with runs as observations", [table(tables["feedback_tests"], TESTS)]),
    ]


def _add_coherence(section: Section, material: Material) -> None:
    pairs, trends = _across_people(material, "coherence_slope"), material.tables["feedback_trends"]
    section.findings += untested(pairs, "trends in coherence")
    if pairs.q.notna().any():
        rising = pairs[(pairs.q < material.settings.feedback.alpha) & (pairs.estimate > 0)]
        section.findings.append(
            f"Pairs whose event-related coherence rose across people, after correcting for {len(pairs)} tests:"
            f" {listing(f'{row.pair} under {row.condition}' for row in rising.itertuples())}. The published rule,"
            f" inside each person and uncorrected, flags {count(trends.rises.sum(), 'trend')}."
        )
    flagged = [table(trends[trends.rises.astype(bool)], TRENDS), *material.pictures_from("feedback", "coherence")]
    section.blocks += [
        heading("Event-related coherence"),
        Text(
            "The corrected test uses every segment, takes one slope a person, and corrects across pairs and schemes."
            " The ten smallest p-values follow."
        ),
        across(pairs.sort_values("p").head(10), {"condition": "Scheme", "pair": "Pair"}, "Change a session"),
        Fold("As published: pairs flagged inside each person", flagged),
    ]


def _add_calibration(section: Section, material: Material) -> None:
    chosen = material.tables["feedback_choice"]
    passed = (chosen.p_selection.astype(float) < material.settings.feedback.alpha).sum()
    section.findings.append(
        f"In {passed} of {count(len(chosen), 'calibration')}, the chosen r² was larger than shuffled labels give."
    )
    section.blocks += [
        heading("Calibration"),
        *material.pictures_from("feedback", "r2"),
        Fold("Channel and frequency of each session", [table(chosen, CHOICES)]),
        Fold("Logged and replayed accuracy of each run", [table(material.tables["feedback_runs"], RUNS)]),
    ]


def feedback_section(material: Material) -> Section:
    section, tables, settings = Section("Feedback"), material.tables, material.settings.feedback
    if "feedback_group" not in tables:
        return section
    _add_learning(section, material)
    _add_coherence(section, material)
    _add_calibration(section, material)
    section.blocks += [
        heading("Predictors of performance"),
        *map(Text, untested(tables["feedback_predictor_tests"], "the predictors")),
        table(tables["feedback_predictor_tests"], PREDICTORS),
        *material.pictures_named("feedback", "predictors"),
    ]
    section.methods.append(
        f"For feedback, spectra came from 1 s Hann windows on {listing(settings.channels)}. Each session's channel and"
        f" frequency had the largest r² within {span(settings.band_hz, 'Hz')} over the sensorimotor cortex, with power"
        f" lower in imagery. Single-segment coherence at that frequency ± 1 Hz was tested against {settings.surrogates}"
        f" phase-randomised surrogates (α = {settings.surrogate_alpha:g}). As published, sessions and schemes were"
        " compared inside each person by ANOVA and Tukey-Kramer. The corrected tests are t-tests of one slope or"
        " difference a person, with Benjamini–Hochberg correction."
    )
    return section


SECTIONS = (feedback_section,)
