"""The part of the report on slopes and correlations."""

from rehabflow.writing.blocks import PHYSIOLOGY, Material, Section, heading


def slopes_section(material: Material) -> Section:
    pictures = material.pictures("slopes")
    return Section(PHYSIOLOGY, [heading("Trends over therapy"), *pictures] if pictures else [])


def correlations_section(material: Material) -> Section:
    return Section("Correlations among the features", material.pictures("correlations"))


SECTIONS = (
    slopes_section,
    correlations_section,
)
