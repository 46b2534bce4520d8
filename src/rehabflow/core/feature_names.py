"""What a feature's name says: its measure, band and place, and the families that it belongs to."""

import math
import re
from collections.abc import Iterable
from typing import NamedTuple

from rehabflow.core.sites import site_order, standard_name

_REGION = r"(?:[fctp]|[a-z]{1,2}\d{1,2})"
ERD = re.compile(rf"erd_(\w+?)_(?:({_REGION})_([au]h)|([a-z]{{1,2}}z))", re.IGNORECASE)
COHERENCE = re.compile(rf"coh_(\w+?)_({_REGION})_({_REGION})_([au]h)", re.IGNORECASE)
LATERALITY = re.compile(r"erd_laterality_(\w+)", re.IGNORECASE)
COMPOSITE = re.compile(r"erd_mean_(\w+)|coh_mean_([au]h)", re.IGNORECASE)
REST = re.compile(
    r"rest_(delta|theta|alpha|beta|log_dar|log_dtabr|pdbsi|exponent)_([au]h|all)(?:_(\w+))?", re.IGNORECASE
)
MEP = re.compile(r"mep_(amplitude|latency|area|present|status|persistence|amplitude_all)_([au]h)", re.IGNORECASE)
PUBLISHED = (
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
MEASURES = (*PUBLISHED, "erd_db", "erd_laterality", "mep_status", "mep_persistence", "mep_amplitude_all", "rest")
NEWER_FAMILIES = {
    "erd_laterality": "erd_laterality",
    "rest": "rest",
    "mep_status": "mep_status",
    "mep_persistence": "mep_status",
    "mep_amplitude_all": "mep_status",
}
CORE = MEASURES[:6]  # with the default channels and bands, the published 52
UNCORRELATED_FAMILIES = ("coh", "all")
UNITS = {
    **{"erd": "ratio", "coh": "0 to 1", "grip": "kgf", "pinch": "kgf", "bci_accuracy": "%"},
    **{"mep_amplitude": "µV", "mep_latency": "ms", "mep_area": "µV·ms", "mep_present": "0 or 1", "other": "as given"},
    **{"erd_db": "dB", "erd_laterality": "dB", "mep_status": "0 or 1", "mep_persistence": "0 to 1"},
    **{"mep_amplitude_all": "µV", "rest": "ratio, or its log10"},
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
        measure = "erd_db" if band.startswith("db_") else "erd"
        return Feature(f"erd_{band}_{site}", measure, band.removeprefix("db_"), (site,), role)
    if match := LATERALITY.fullmatch(name):
        return Feature(name.lower(), "erd_laterality", match[1].lower())
    if match := REST.fullmatch(name):
        role = "" if match[2].lower() == "all" else match[2].upper()
        ending = f"_{match[3].lower()}" if match[3] else ""
        return Feature(f"rest_{match[1].lower()}_{role or 'all'}{ending}", "rest", role=role)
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


def rest_feature(measure: str, region: str, condition: str | None, value: float) -> tuple[str, float]:
    """The name and value of a row of rest.tsv. The two ratios are skewed, so their logarithms are modelled."""
    if measure in ("dar", "dtabr"):
        measure, value = f"log_{measure}", math.log10(value) if value > 0 else math.nan
    ending = re.sub(r"\W+", "_", condition.lower()).strip("_") if isinstance(condition, str) else ""
    return "_".join(filter(None, ["rest", measure, region, ending])), value


def is_published(name: str) -> bool:
    """Whether the published searches and correlations take the feature."""
    return parse_feature(name).measure in PUBLISHED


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
    newer = [*(f"erd_db_{band}" for band in bands), *dict.fromkeys(NEWER_FAMILIES.values())]
    return [*banded, "coh", "mep", "strength", "bci_accuracy", "other", "all", *newer]


def families(names: Iterable[str]) -> dict[str, list[str]]:
    """The families that these features fill, each with its features in order."""
    features = [parse_feature(name) for name in sorted(names, key=feature_order)]
    members: dict[str, list[str]] = {name: [] for name in family_names(sorted({f.band for f in features if f.band}))}
    for feature in features:
        for home in _families_of(feature):
            members[home].append(feature.name)
    return {family: found for family, found in members.items() if found}


def _families_of(feature: Feature) -> list[str]:
    if feature.measure in NEWER_FAMILIES:
        homes = [NEWER_FAMILIES[feature.measure]]
    elif feature.band:
        homes = [f"{feature.measure}_{feature.band}"]
    elif feature.measure.startswith("mep_"):
        homes = ["mep"]
    elif feature.measure in ("grip", "pinch"):
        homes = ["strength"]
    else:
        homes = [feature.measure]
    if feature.measure == "coh":
        homes.append("coh")
    if feature.measure in CORE:
        homes.append("all")
    return homes


def feature_label(name: str) -> str:
    """For people: `alpha ERD/ERS C (AH)`."""
    if match := COMPOSITE.fullmatch(name):
        return f"mean {match[1]} ERD/ERS" if match[1] else f"mean coherence ({match[2].upper()})"
    feature = parse_feature(name)
    side = f" ({feature.role})" if feature.role else ""
    place = "–".join(site.removesuffix(f"_{feature.role}") for site in feature.sites)
    if feature.band:
        return f"{feature.band} {BANDED_LABELS[feature.measure]} {place}{side}".strip()
    if feature.measure.startswith("mep_"):
        return f"MEP {feature.measure.removeprefix('mep_').replace('_all', ' of all sweeps')}{side}"
    if match := REST.fullmatch(name):
        measure = REST_LABELS.get(match[1].lower(), match[1].lower())
        return f"resting {measure}{side}" + (f", {match[3].replace('_', ' ')}" if match[3] else "")
    return "BCI accuracy" if name == "bci_accuracy" else name.replace("_", " ")


def feature_unit(name: str, matrix: str) -> str:
    measure = parse_feature(name).measure
    if matrix == "slope" and measure in ("erd", "bci_accuracy"):
        return "percentage points a day"
    return UNITS[measure] + (" a day" if matrix == "slope" and measure in ("erd_db", "erd_laterality") else "")


BANDED_LABELS = {"erd": "ERD/ERS", "coh": "coherence", "erd_db": "ERD/ERS in dB", "erd_laterality": "ERD laterality"}
REST_LABELS = {"log_dar": "log delta/alpha", "log_dtabr": "log slow/fast", "pdbsi": "asymmetry"}
MATRIX_LABELS = {
    "baseline": "baseline values",
    "change": "changes",
    "slope": "slopes over therapy",
    "therapy": "means over therapy",
}
FAMILY_LABELS = {
    "coh": "coherence, all bands",
    "mep": "MEPs",
    "mep_status": "MEP status",
    "erd_laterality": "ERD laterality",
    "rest": "resting EEG",
    "bci_accuracy": "BCI accuracy",
    "other": "other features",
    "all": "all features",
}


def family_label(family: str) -> str:
    if match := family not in FAMILY_LABELS and re.fullmatch(r"(erd_db|erd|coh)_(\w+)", family):
        return f"{match[2]} {BANDED_LABELS[match[1]]}"
    return FAMILY_LABELS.get(family, family)


def names_in(joined: object, known: Iterable[str]) -> list[str]:
    """Those of `known` that a cell joins by +. A name may hold a + itself, so the cell is never split."""
    return [name for name in known if isinstance(joined, str) and f"+{name}+" in f"+{joined}+"]
