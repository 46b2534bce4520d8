"""What a feature's name says: its measure, band and place, and the families that it belongs to."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from rehabflow.core.sites import site_order, standard_name

_REGION = r"(?:[fctp]|[a-z]{1,2}\d{1,2})"
ERD = re.compile(rf"erd_(\w+?)_(?:({_REGION})_([au]h)|([a-z]{{1,2}}z))", re.IGNORECASE)
COHERENCE = re.compile(rf"coh_(\w+?)_({_REGION})_({_REGION})_([au]h)", re.IGNORECASE)
MEP = re.compile(r"mep_(amplitude|latency|area|present)_([au]h)", re.IGNORECASE)
MEASURES = (
    "erd",
    "coh",
    "mep_amplitude",
    "mep_latency",
    "grip",
    "pinch",
    "mep_area",
    "mep_present",
    "bci_accuracy",
    "other",
)
CORE = MEASURES[:6]  # with the default channels and bands, the published 52
UNCORRELATED_FAMILIES = ("coh", "all")
UNITS = {
    **{"erd": "ratio", "coh": "0 to 1", "grip": "kgf", "pinch": "kgf", "bci_accuracy": "%"},
    **{"mep_amplitude": "µV", "mep_latency": "ms", "mep_area": "µV·ms", "mep_present": "0 or 1", "other": "as given"},
}


class Feature(NamedTuple):
    name: str
    measure: str
    band: str = ""
    sites: tuple[str, ...] = ()
    role: str = ""


def parse_feature(name: str) -> Feature:
    """Reads any letter case; the result's `name` is the standard spelling."""
    if match := ERD.fullmatch(name):
        band, role = match[1].lower(), (match[3] or "").upper()
        site = f"{_region(match[2])}_{role}" if role else standard_name(match[4])
        return Feature(f"erd_{band}_{site}", "erd", band, (site,), role)
    if match := COHERENCE.fullmatch(name):
        band, first, second, role = match[1].lower(), _region(match[2]), _region(match[3]), match[4].upper()
        return Feature(
            f"coh_{band}_{first}_{second}_{role}", "coh", band, (f"{first}_{role}", f"{second}_{role}"), role
        )
    if match := MEP.fullmatch(name):
        measure, role = f"mep_{match[1].lower()}", match[2].upper()
        return Feature(f"{measure}_{role}", measure, role=role)
    known = name.lower() in ("grip", "pinch", "bci_accuracy")
    return Feature(name.lower(), name.lower() if known else "other")


def _region(text: str) -> str:
    return text.upper() if len(text) == 1 else standard_name(text)


def spell_feature(name: str) -> str:
    return parse_feature(name).name


def feature_order(name: str) -> tuple[object, ...]:
    """Sort key that gives the thesis's order: ERD/ERS, coherence, MEPs of each side, strength."""
    feature = parse_feature(name)
    rank = MEASURES.index(feature.measure)
    group = MEASURES.index("mep_amplitude") if feature.measure == "mep_latency" else rank
    return group, feature.band, [site_order(site) for site in feature.sites], feature.role, rank, name


def family_names(bands: Iterable[str]) -> list[str]:
    banded = [f"{measure}_{band}" for measure in ("erd", "coh") for band in bands]
    return [*banded, "coh", "mep", "strength", "bci_accuracy", "other", "all"]


def families(names: Iterable[str]) -> dict[str, list[str]]:
    """The families that these features fill, each with its features in order."""
    features = [parse_feature(name) for name in sorted(names, key=feature_order)]
    members: dict[str, list[str]] = {name: [] for name in family_names(sorted({f.band for f in features if f.band}))}
    for feature in features:
        own = {"grip": "strength", "pinch": "strength"}.get(feature.measure, feature.measure)
        homes = [f"{own}_{feature.band}" if feature.band else "mep" if own.startswith("mep_") else own]
        homes += ["coh"] * (own == "coh") + ["all"] * (feature.measure in CORE)
        for home in homes:
            members[home].append(feature.name)
    return {family: found for family, found in members.items() if found}


def feature_label(name: str) -> str:
    """For people: `alpha ERD/ERS C (AH)`."""
    feature = parse_feature(name)
    side = f" ({feature.role})" if feature.role else ""
    place = "–".join(site.removesuffix(f"_{feature.role}") for site in feature.sites)
    if feature.band:
        return f"{feature.band} {'ERD/ERS' if feature.measure == 'erd' else 'coherence'} {place}{side}"
    if feature.measure.startswith("mep_"):
        return f"MEP {feature.measure.removeprefix('mep_')}{side}"
    return "BCI accuracy" if name == "bci_accuracy" else name.replace("_", " ")


def feature_unit(name: str, matrix: str) -> str:
    measure = parse_feature(name).measure
    if matrix == "slope" and measure in ("erd", "bci_accuracy"):
        return "percentage points a day"
    return UNITS[measure]


MATRIX_LABELS = {"baseline": "baseline values", "change": "changes", "slope": "slopes over therapy"}
FAMILY_LABELS = {
    "coh": "coherence, all bands",
    "mep": "MEPs",
    "bci_accuracy": "BCI accuracy",
    "other": "other features",
    "all": "all features",
}


def family_label(family: str) -> str:
    measure, _, band = family.partition("_")
    if band and measure in ("erd", "coh"):
        return f"{band} {'ERD/ERS' if measure == 'erd' else 'coherence'}"
    return FAMILY_LABELS.get(family, family)
