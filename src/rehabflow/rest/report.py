"""The part of the report on resting EEG."""

from rehabflow.writing.blocks import PHYSIOLOGY, Fold, Material, Section, count, heading, table
from rehabflow.writing.numbers import span


def rest_section(material: Material) -> Section:
    section, settings = Section(PHYSIOLOGY), material.settings.rest
    if not material.has("rest"):
        return section
    rest = material.tables["rest"]
    rest = rest.assign(condition=rest.condition.astype(object).fillna("–"))
    medians = rest.pivot_table("value", ["session", "condition", "measure"], "region", "median", sort=False)
    medians = medians.reindex(columns=["AH", "UH", "all"]).reset_index()
    first = rest[(rest.measure == "dar") & (rest.session == material.settings.visits[0])]
    sides = first.pivot_table("value", "participant_id", "region").reindex(columns=["AH", "UH"]).dropna()
    if len(sides):
        section.findings.append(
            "At rest, the affected hemisphere was the slower (by the delta/alpha ratio) in"
            f" {(sides.AH > sides.UH).sum()} of {count(len(sides), 'participant')} at {first.session.iloc[0]}."
        )
    headers = {
        "session": "Session",
        "condition": "Condition",
        "measure": "Measure",
        "AH": "Affected",
        "UH": "Unaffected",
        "all": "All",
    }
    section.blocks = [
        heading("Resting EEG"),
        *material.pictures("rest"),
        Fold("Median of each measure", [table(medians, headers)]),
    ]
    section.methods.append(
        f"Resting EEG was band-passed from {span(settings.band_hz, 'Hz')}. Spectra came from {settings.window_s:g} s"
        f" Hann windows that overlapped by half, without those over {settings.max_uv:g} µV, from at least"
        f" {settings.min_s:g} s. The aperiodic exponent was fitted by FOOOF from 2 to 30 Hz."
    )
    return section


SECTIONS = (rest_section,)
