"""The doses of tDCS: the corrected result first, and the published procedure beside it."""

import pandas as pd

from rehabflow.core.language import listing
from rehabflow.writing.blocks import Fold, Material, Section, Text, heading, table
from rehabflow.writing.numbers import span
from rehabflow.writing.people import ANOVA, across, untested


def tdcs_section(material: Material) -> Section:
    section, tables, settings = Section("tDCS"), material.tables, material.settings.tdcs
    if "tdcs_doses" not in tables:
        return section
    doses = tables["tdcs_doses"]

    section.findings = _dose_findings(doses)
    if material.has("tdcs_accuracy"):
        means = tables["tdcs_accuracy"][["accuracy", "accuracy_thesis"]].mean()
        section.findings.append(
            f"Mean accuracy was {means.accuracy:.0f}%. Choosing frequencies before the split, as published, makes it"
            f" {means.accuracy_thesis:.0f}%."
        )
    who = {"participant_id": "Participant", "protocol": "Protocol", "task": "Task"}
    dose = {"protocol": "Protocol", "task": "Task", "condition": "Dose"}
    place = {"channel": "Channel", "band": "Band"}
    gains = {"condition": "Dose", "gain": "Gain", "p_permutation": "p"}
    gains |= {"gain_thesis": "Gain as published", "versus_sham": "Published verdict"}
    section.blocks = [
        heading("Dose against sham, tested across people"),
        across(doses, dose | {"design": "Design"}, "Gain in points"),
        *material.pictures_from("tdcs", "accuracy"),
        Fold(
            "Each person, with trials shuffled between sessions",
            [
                Text(
                    "Each dose is one day, so this test cannot tell the dose from anything else that differed that day."
                ),
                table(tables["tdcs_gains"], who | gains),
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
    ]
    cleaned = "cleaned of blinks where found (Infomax ICA, Wiener filter), " if settings.remove_blinks else ""
    section.methods.append(
        f"For tDCS, EEG was {cleaned}band-passed from"
        f" {span(settings.band_hz, 'Hz')}, and turned into Laplacians at {listing(settings.laplacians)}. Trials above"
        f" {settings.max_uv:g} µV were dropped. LDA classed imagery against rest from each channel's best Fisher"
        f" frequency within {span(settings.fisher_hz, 'Hz')}, over {settings.splits} random splits. The corrected"
        f" analysis chose frequencies inside each split, and tested gains over {settings.sham} across people"
        " (t-tests, paired or Welch's, Benjamini–Hochberg). The published one chose them first, and compared splits"
        f" at p < {settings.thesis_alpha:g}."
    )
    return section


def _dose_findings(doses: pd.DataFrame) -> list[str]:
    def names(verdict: str, size: str) -> str:
        rows = doses[doses[verdict].eq(True).fillna(False)]
        where = {row.Index: "" if row.protocol == "all" else f" ({row.protocol})" for row in rows.itertuples()}
        return listing(
            f"{row.condition} for {row.task}{where[row.Index]}, {getattr(row, size):+.1f} points"
            for row in rows.itertuples()
        )

    sentences = untested(doses, "the doses") or [
        f"Doses that raised accuracy over sham across people, after correction: {names('favourable', 'estimate')}."
    ]
    if doses.harmful.eq(True).any():
        sentences.append(f"Doses that lowered it: {names('harmful', 'estimate')}.")
    if (doses.design == "paired").any():
        sentences.append(
            "By the published rule, which treats repeated splits as independent and so overstates:"
            f" {names('favourable_thesis', 'estimate_thesis')}."
        )
    return sentences


def field_section(material: Material) -> Section:
    section, head = Section("tDCS"), material.settings.field
    if not material.has("tdcs_field"):
        return section
    headers = {"montage": "Montage", "condition": "Dose", "current_ua": "Current (µA)", "target": "Target"}
    headers |= {"target_v_m": "Field there (V/m)", "peak_v_m": "Peak (V/m)", "spread_cm2": "Over half the peak (cm²)"}
    limit = (
        "Layers without gyri, white matter or cerebellum compare montages. They cannot give the field in a patient's"
        " cortex, or near a lesion, which takes a finite-element model of their scan, such as SimNIBS."
    )
    section.blocks = [
        heading("The electric field"),
        Text(limit, "warning"),
        table(material.tables["tdcs_field"], headers),
        *material.pictures("field"),
    ]
    model = "a boundary-element head, 3 mm inside the skull" if head.bem else "a four-layer sphere of 92 mm, at 77 mm"
    section.methods.append(
        f"The field of point electrodes was computed by reciprocity from MNE's forward model, in {model}."
    )
    return section


SECTIONS = (tdcs_section, field_section)
