"""BCI training studies. Each section leads with the corrected result, and sets the published procedure beside it."""

import pandas as pd

from rehabflow.context import p_text
from rehabflow.errors import listing
from rehabflow.report.blocks import Fold, Material, Section, Table, Text, count, heading, table, with_interval
from rehabflow.report.methods import span

ANOVA = {"groups": "Groups", "f": "F", "p": "p", "ordering": "Ordering"}


def across(tests: pd.DataFrame, headers: dict[str, str], unit: str) -> Table:
    return table(
        tests.assign(shown=with_interval(tests, "estimate")),
        headers | {"n": "n", "shown": f"{unit} [95% CI]", "p": "p", "q": "q"},
    )


def untested(tests: pd.DataFrame, what: str) -> list[str]:
    """A sentence for when no test across people could be made."""
    if tests.p.notna().any():
        return []
    return [
        f"There are too few participants with the data to test {what} across people"
        f" ({tests.n.max() if len(tests) else 0:g}; it takes 3)."
    ]


def feedback_section(material: Material) -> Section:
    section, tables, settings = Section("Feedback"), material.tables, material.settings.feedback
    if "feedback_group" not in tables:
        return section
    learning, schemes, pairs = (
        tables["feedback_group"].query("measure == @name")
        for name in ("accuracy_slope", "scheme_difference", "coherence_slope")
    )
    for row in learning.dropna(subset="q").itertuples():
        reading = (
            "no reliable learning"
            if row.q >= settings.alpha
            else "people learned"
            if row.estimate > 0
            else "people got worse"
        )
        section.findings.append(
            f"Under {row.condition}, accuracy changed by {row.estimate:+.1f} points a session across {row.n:g}"
            f" participants ({p_text(row.q, 'q')}): {reading}."
        )
    section.findings += untested(learning, "learning") + untested(pairs, "trends in coherence")
    tests, trends = tables["feedback_tests"], tables["feedback_trends"]
    if pairs.q.notna().any():
        rising = pairs[(pairs.q < settings.alpha) & (pairs.estimate > 0)]
        section.findings.append(
            f"Pairs whose event-related coherence rose across people, after correcting for {len(pairs)} tests:"
            f" {listing(f'{row.pair} under {row.condition}' for row in rising.itertuples())}. The published rule,"
            f" inside each person and uncorrected, flags {count(trends.rises.sum(), 'trend')}."
        )
    who, chosen = {"participant_id": "Participant", "condition": "Scheme"}, tables["feedback_choice"]
    section.findings.append(
        f"In {(chosen.p_selection.astype(float) < settings.alpha).sum()} of {count(len(chosen), 'calibration')}, the"
        " chosen r² was larger than shuffled labels give."
    )
    section.blocks = [
        heading("Learning, tested across people"),
        across(learning, {"condition": "Scheme"}, "Points a session"),
        across(schemes, {"condition": "Schemes"}, "Difference in points"),
        *material.pictures_from("feedback", "accuracy"),
        Fold(
            "As published: inside each person, with runs as observations",
            [table(tests, who | {"factor": "Factor"} | ANOVA | {"rises": "Learning rule met"})],
        ),
        heading("Event-related coherence"),
        Text(
            "The corrected test uses every segment, takes one slope a person, and corrects across pairs and schemes."
            " The ten smallest p-values follow."
        ),
        across(pairs.sort_values("p").head(10), {"condition": "Scheme", "pair": "Pair"}, "Change a session"),
        Fold(
            "As published: pairs flagged inside each person",
            [
                table(
                    trends[trends.rises.astype(bool)],
                    who
                    | {"pair": "Pair"}
                    | ANOVA
                    | {"q": "q", "r_ca": "r_ca", "n_sessions": "Sessions", "p_ca": "p of r_ca", "q_ca": "q of r_ca"},
                ),
                *material.pictures_from("feedback", "coherence"),
            ],
        ),
        heading("Calibration"),
        *material.pictures_from("feedback", "r2"),
        Fold(
            "Channel and frequency of each session",
            [
                table(
                    chosen,
                    who
                    | {
                        "session": "Session",
                        "task": "Task",
                        "channel": "Channel",
                        "frequency_hz": "Hz",
                        "r2": "r²",
                        "p_selection": "p_selection",
                    },
                )
            ],
        ),
        Fold(
            "Logged and replayed accuracy of each run",
            [
                table(
                    tables["feedback_runs"], who | {"file": "File", "logged": "Logged (%)", "replayed": "Replayed (%)"}
                )
            ],
        ),
        heading("Predictors of performance"),
        *map(Text, untested(tables["feedback_predictor_tests"], "the predictors")),
        table(
            tables["feedback_predictor_tests"],
            {"measure": "Predictor", "sample": "Participants", "n": "n", "r": "r", "p": "p"},
        ),
        *material.pictures_named("feedback", "predictors"),
    ]
    section.methods = (
        f"For feedback, spectra came from 1 s Hann windows on {listing(settings.channels)}. Each session's channel and"
        f" frequency had the largest r² within {span(settings.band_hz, 'Hz')} over the sensorimotor cortex, with power"
        f" lower in imagery. Single-segment coherence at that frequency ± 1 Hz was tested against {settings.surrogates}"
        f" phase-randomised surrogates (α = {settings.surrogate_alpha:g}). As published, sessions and schemes were"
        " compared inside each person by ANOVA and Tukey-Kramer. The corrected tests are t-tests of one slope or"
        " difference a person, with Benjamini–Hochberg correction."
    )
    return section


def tdcs_section(material: Material) -> Section:
    section, tables, settings = Section("tDCS"), material.tables, material.settings.tdcs
    if "tdcs_doses" not in tables:
        return section
    doses = tables["tdcs_doses"]

    def names(rows: pd.DataFrame) -> str:
        return listing(
            f"{row.condition} for {row.task}{'' if row.protocol == 'all' else f' ({row.protocol})'},"
            f" {row.estimate:+.1f} points"
            for row in rows.itertuples()
        )

    section.findings = untested(doses, "the doses") or [
        "Doses that raised accuracy over sham across people, after correction:"
        f" {names(doses[doses.favourable.fillna(False).astype(bool)])}."
    ]
    section.findings.append(
        "By the published rule, which treats repeated splits as independent and so overstates:"
        f" {names(doses[doses.favourable_thesis.astype(bool)])}."
    )
    if material.has("tdcs_accuracy"):
        means = tables["tdcs_accuracy"][["accuracy", "accuracy_thesis"]].mean()
        section.findings.append(
            f"Mean accuracy was {means.accuracy:.0f}%. Choosing frequencies before the split, as published, makes it"
            f" {means.accuracy_thesis:.0f}%."
        )
    dose, who = (
        {"protocol": "Protocol", "task": "Task", "condition": "Dose"},
        {"participant_id": "Participant", "protocol": "Protocol", "task": "Task"},
    )
    place = {"channel": "Channel", "band": "Band"}
    section.blocks = [
        heading("Dose against sham, tested across people"),
        across(doses, dose, "Gain in points"),
        *material.pictures_from("tdcs", "accuracy"),
        Fold(
            "Each person, with trials shuffled between sessions",
            [
                Text(
                    "Each dose is one day, so this test cannot tell the dose from anything else that differed that day."
                ),
                table(
                    tables["tdcs_gains"],
                    who
                    | {
                        "condition": "Dose",
                        "gain": "Gain",
                        "p_permutation": "p",
                        "gain_thesis": "Gain as published",
                        "versus_sham": "Published verdict",
                    },
                ),
            ],
        ),
        Fold(
            "As published: splits as observations",
            [
                table(doses, dose | {"n_better": "Better", "n_worse": "Worse", "favourable_thesis": "Favourable"}),
                table(tables["tdcs_tests"], who | ANOVA | {"bartlett_p": "Bartlett p"}),
            ],
        ),
        heading("Event-related synchronisation"),
        Fold("Across people", [across(tables["tdcs_ers_group"], dose | place, "ERS against sham")]),
        *material.pictures_from("tdcs", "ers"),
        Fold(
            "As published: t-tests over trials",
            [table(tables["tdcs_ers_tests"], who | place | {"differences": "Differences", "bartlett_p": "Bartlett p"})],
        ),
        Text("The electric field is not simulated: that needs a head model and software such as SimNIBS."),
    ]
    section.methods = (
        "For tDCS, EEG was"
        f" {'cleaned of blinks by Infomax ICA and a Wiener filter, ' * settings.remove_blinks}band-passed from"
        f" {span(settings.band_hz, 'Hz')}, and turned into Laplacians at {listing(settings.laplacians)}. Trials above"
        f" {settings.max_uv:g} µV were dropped. LDA classed imagery against rest from each channel's best Fisher"
        f" frequency within {span(settings.fisher_hz, 'Hz')}, over {settings.splits} random splits. The corrected"
        f" analysis chose frequencies inside each split, and tested gains over {settings.sham} across people (t-tests,"
        " Benjamini–Hochberg). The published one chose them first, and compared splits at p <"
        f" {settings.thesis_alpha:g}."
    )
    return section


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
    section.findings += untested(tests, "the detector")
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
    section.methods = (
        f"For gait, Laplacians of {listing(settings.channels)} were filtered causally into"
        f" {listing(span(band, 'Hz') for band in settings.bands.values())}, squared, smoothed over"
        f" {settings.smooth_s:g} s, and detrended over {settings.trend_s:g} s. Gaussian naive Bayes with equal priors"
        f" decided every {settings.step_s:g} s."
    )
    return section
