"""Field potentials in dyskinesia."""

import pandas as pd

from rehabflow.core.language import listing
from rehabflow.dyskinesia.laterality import earliest_side
from rehabflow.writing.blocks import Block, Fold, Material, Section, Table, Text, count, heading, table
from rehabflow.writing.numbers import p_text, span
from rehabflow.writing.people import untested

WHO = {"participant_id": "Participant", "session": "Session"}
TESTS = {
    "band": "Band",
    "n": "n",
    "percent": "Median change (%)",
    "p": "p",
    "q": "q",
    "thesis_test": "Published test",
    "thesis_p": "Its p",
}
FITS = {
    "band": "Band",
    "n_hemispheres": "Hemispheres",
    "slope_per_mm": "Slope (1/mm)",
    "r": "r",
    "p": "p",
    "q": "q",
    "thesis_p": "p over hemispheres, as published",
}
SENSORS = WHO | {
    "sensor": "Sensor",
    "side": "Side",
    "onset_s": "Onset (s)",
    "stray_share": "Still afterwards (share)",
    "onset_thesis_s": "As published (s)",
}
CLASSIFIERS = WHO | {
    "sensor": "Sensor",
    "scheme": "Scheme",
    "accuracy": "Accuracy",
    "chance_limit": "Chance limit",
    "precision": "Precision",
    "recall": "Recall",
    "f1": "F1",
    "false_positive_rate": "False positives",
}
EVENTS = WHO | {
    "hemisphere": "Hemisphere",
    "band": "Band",
    "first_event_s": "First event (s)",
    "latency_s": "Latency (s)",
    "off_per_min": "Events a minute in OFF",
    "share_as_early": "Shifts as early",
    "share_as_near": "Shifts as near",
}
SWEEP = {"band": "Band", "percentile": "Percentile", "median": "Median latency (s)", "count": "Hemispheres"}
PUBLISHED = {"quantity": "Quantity", "n": "n", "printed": "Printed", "recomputed": "Recomputed", "comment": "Comment"}


def lfp_section(material: Material) -> Section:
    section = Section("Field potentials")
    if material.has("lfp_power"):
        section.findings = _power_findings(material) + _onset_findings(material)
        section.blocks = _power(material) + _onsets(material) + _laterality(material)
        section.methods = [_methods(material)]
    return section


def _power_findings(material: Material) -> list[str]:
    tests, fits, alpha = material.tables["lfp_tests"], material.tables["lfp_distance"], material.settings.lfp.alpha
    passed = tests[tests.q < alpha]
    changed = listing(
        f"{row.band} {100 * row.median_change:+.0f}% ({p_text(row.q, 'q')})" for row in passed.itertuples()
    )
    sentences = untested(tests, "the changes in power") or [
        f"Bands that changed from OFF to ON across {tests.n.max():g} participants, after correction: {changed}."
    ]
    if tests.p.notna().any() and tests.n.max() < 9 and passed.empty:
        sentences.append(
            "After correction, one band alone cannot pass with fewer than nine participants, however large its change."
        )
    if fits.p.notna().any():
        graded = listing(
            f"{row.band} ({100 * row.slope_per_mm:+.1f} points a mm, {p_text(row.q, 'q')})"
            for row in fits[fits.q < alpha].itertuples()
        )
        sentences.append(f"Bands whose change depends on the distance to the sweet spot: {graded}.")
    return sentences


def _power(material: Material) -> list[Block]:
    tests, fits = material.tables["lfp_tests"], material.tables["lfp_distance"]
    losses = material.tables["lfp_power"].groupby("band", sort=False).notch_loss.max()
    notches = listing(f"{share:.0%} of {band}" for band, share in losses[losses >= 0.05].items())
    return [
        heading("OFF against ON"),
        Text(
            "The main test is Wilcoxon's on each person's mean log(ON / OFF), corrected across bands. The published"
            " test counts a person's two hemispheres as independent."
        ),
        table(tests.assign(percent=100 * tests.median_change), TESTS),
        Text(
            f"The mains notches widen with frequency. From both states alike they remove: {notches}. A rhythm that"
            " moves into or out of one would look like a change in power."
        ),
        *material.pictures_named("lfp", "spectra", "band_changes"),
        heading("Distance to the sweet spot"),
        table(fits, FITS) if len(fits) else Text("Too few subthalamic leads have coordinates."),
        *material.pictures_named("lfp", "distance", "planes"),
    ]


def _onsets(material: Material) -> list[Block]:
    tables, settings = material.tables, material.settings.lfp
    blocks: list[Block] = [
        heading("Onsets"),
        _beside_the_neurologist(tables["lfp_movement"], settings.tie_s),
        Fold("Each sensor", [table(tables["lfp_movement"], SENSORS)]),
        Fold("The movement classifiers", [table(tables["lfp_classifier"], CLASSIFIERS)]),
        *material.pictures_from("lfp", "time_course"),
        Fold("First events, and how often shifted data does as well", [table(tables["lfp_events"], EVENTS)]),
    ]
    if material.has("lfp_sweep"):
        sweep = tables["lfp_sweep"][tables["lfp_sweep"].band.isin(settings.event_bands)].astype({"latency_s": float})
        medians = sweep.groupby(["band", "percentile"]).latency_s.agg(["median", "count"]).reset_index()
        blocks.append(Fold("Latency at other thresholds", [table(medians, SWEEP)]))
    return blocks


def _laterality(material: Material) -> list[Block]:
    if not material.has("lfp_laterality"):
        return []
    counts = material.tables["lfp_laterality"].groupby(["marker", "relation"], sort=False).size().unstack(fill_value=0)
    return [
        heading("Laterality"),
        Text(
            "The hemisphere of the first event, and of the larger change in each band, against the side on which"
            " movement began. A percentile finds events in any signal, so the first one's side is often chance."
        ),
        table(counts.reset_index(), {"marker": "Marker"} | {name: name.capitalize() for name in counts}),
    ]


def _methods(material: Material) -> str:
    settings = material.settings.lfp
    text = (
        f"Field potentials were decimated, notched at {settings.line_hz:g} Hz and its harmonics (Q ="
        f" {settings.notch_quality:g}), and band-passed from {span(settings.band_hz, 'Hz')}. OFF and ON each lasted up"
        f" to {settings.period_s:g} s. Band power is Simpson's integral of Welch's spectrum ({settings.window_s:g} s"
        f" Hann windows, {settings.overlap:.0%} overlap), or of an adaptive multitaper spectrum from"
        f" {settings.multitaper_from_hz:g} Hz. Changes were tested by Wilcoxon's test on each person's mean log ratio."
    )
    if settings.artefact_ratio:
        text += f" Stretches {settings.artefact_ratio:g} times steeper than their surroundings were left out."
    if material.has("lfp_classifier"):
        text += f" An SVM (C = {settings.svm_c:g}) classed 1 s windows of EMG or acceleration."
    if material.has("lfp_movement"):
        text += (
            " Movement onset was the change point in its verdicts, given an accuracy above chance on contiguous blocks"
            f" and {settings.min_onset_s} s or more after it."
        )
    if material.has("lfp_events"):
        text += (
            f" An oscillatory event stayed above percentile {settings.event_percentile:g} of the band's power for"
            f" {settings.min_event_s:g} s."
        )
    return text


def _beside_the_neurologist(movement: pd.DataFrame, tie_s: float) -> Table:
    rows = []
    for _, own in movement.groupby(list(WHO)):
        found = {
            "onset_s": own.onset_s.min(),
            "side": earliest_side(own.set_index("side").onset_s.astype(float), tie_s),
        }
        rows.append(own.iloc[0].to_dict() | found)
    headers = {
        "onset_s": "Detected (s)",
        "dyskinesia_s": "Neurologist (s)",
        "side": "Detected side",
        "dyskinesia_side": "Neurologist's side",
    }
    return table(pd.DataFrame(rows, columns=movement.columns), WHO | headers)


def _onset_findings(material: Material) -> list[str]:
    movement, events, settings = material.tables["lfp_movement"], material.tables["lfp_events"], material.settings.lfp
    if movement.empty:
        return []
    sentences = [
        f"Lasting dyskinetic movement was detected in {movement.dropna(subset='onset_s').participant_id.nunique()} of"
        f" {count(movement.participant_id.nunique(), 'participant')} with sensors."
    ]
    timed = events[events.band.isin(settings.event_bands)].dropna(subset="latency_s")
    if len(firsts := timed.sort_values("first_event_s", kind="stable").drop_duplicates("participant_id")):
        lead_s, is_chance = firsts.latency_s.median(), firsts.share_as_near.median() >= settings.alpha
        sentences.append(
            f"The first event in {' or '.join(settings.event_bands)} {'led' if lead_s >= 0 else 'followed'} the"
            " movement by a median of"
            f" {abs(lead_s):.0f} s (n = {len(firsts)}). In time-shifted data, an event came as early"
            f" {firsts.share_as_early.median():.0%} of the time and as near the movement"
            f" {firsts.share_as_near.median():.0%} of the time"
            f" (medians){', so a lead by itself shows little' if is_chance else ''}."
        )
    return sentences


def lfp_published_section(material: Material) -> Section:
    section = Section("Published tables of Granda (2024)")
    if material.has("lfp_published"):
        credit = (
            "These are real, published figures, and not this study's data: Tables 6 to 8 of L. B. Granda's final"
            " project (Instituto Tecnológico de Buenos Aires, 2024), on ten people with Parkinson's disease."
        )
        shown = material.tables["lfp_published"].copy()
        for name in ("printed", "recomputed"):
            shown[name] = shown[name].map(lambda value: f"{round(value, 4 if value < 1 else 3):g}", na_action="ignore")
        section.blocks = [Text(credit, "warning"), table(shown, PUBLISHED)]
    return section


SECTIONS = (
    lfp_section,
    lfp_published_section,
)
