"""Electrode names, and their names relative to the lesion."""

import re
from collections.abc import Sequence
from itertools import combinations

from rehabflow.core.language import N_

ROLE_WORDS = {"AH": N_("affected"), "UH": N_("unaffected")}
SIDE_WORDS = {"left": N_("left"), "right": N_("right")}
OPPOSITE = {"left": "right", "right": "left"}
OLD_NAMES = {"T3": "T7", "T4": "T8", "T5": "P7", "T6": "P8"}
ELECTRODE = re.compile(r"(FP|AF|FC|FT|CP|TP|PO|F|C|T|P|O|I)(Z|[1-9]|10)", re.IGNORECASE)
# A suffix that names a common reference. A bipolar pair such as C3-P3 is another signal, and keeps its name.
REFERENCE = re.compile(r"\s*[-:_]\s*(REF|LE|RE|AR|AVG?|CAR|A1|A2|A1\+?A2|M1|M2|M1\+?M2)$", re.IGNORECASE)
MAIN_SITES = {"F3": "F", "C3": "C", "T7": "T", "P3": "P"}


def standard_name(label: str) -> str:
    """The 10-10 spelling of a label such as `C3..`, `EEG C3-REF` or `t3`; any other label is only trimmed."""
    bare = re.sub(r"^EEG[\s:_-]*", "", label.strip(), flags=re.IGNORECASE)
    match = ELECTRODE.fullmatch(REFERENCE.sub("", bare).strip(". "))
    if not match:
        return label.strip()
    name = match[1].upper().replace("FP", "Fp") + match[2].lower()
    return OLD_NAMES.get(name, name)


def hemisphere_of(channel: str) -> str | None:
    """Odd numbers lie on the left and even ones on the right; midline and unknown channels have no side."""
    match = ELECTRODE.fullmatch(channel)
    if not match or match[2] == "z":
        return None
    return "left" if int(match[2]) % 2 else "right"


def mirror_channel(channel: str) -> str:
    """The electrode at the same place over the other hemisphere."""
    match, side = ELECTRODE.fullmatch(channel), hemisphere_of(channel)
    if not match or not side:
        return channel
    return f"{match[1]}{int(match[2]) + (1 if side == 'left' else -1)}"


def site_of(channel: str, affected: str) -> str:
    """`C_AH` for the central electrode over the affected hemisphere. Other pairs go by their odd name: `FC5_UH`."""
    side = hemisphere_of(channel)
    if not side:
        return channel
    left_name = channel if side == "left" else mirror_channel(channel)
    return f"{MAIN_SITES.get(left_name, left_name)}_{'AH' if side == affected else 'UH'}"


def channel_of(site: str, affected: str) -> str:
    """The inverse of `site_of`."""
    region, _, role = site.rpartition("_")
    if role not in ("AH", "UH"):
        return site
    left_name = {short: name for name, short in MAIN_SITES.items()}.get(region, region)
    return left_name if (role == "AH") == (affected == "left") else mirror_channel(left_name)


def site_order(site: str) -> tuple[int, int, str]:
    """Sort key: affected side, midline, unaffected side; inside each, F, C, T and P before the rest."""
    region, _, role = site.rpartition("_")
    if role not in ("AH", "UH"):
        region, role = site.removesuffix("z"), ""
    main = list(MAIN_SITES.values())
    return ["AH", "", "UH"].index(role), main.index(region) if region in main else len(main), region


def site_pairs(sites: Sequence[str], regions: Sequence[str]) -> dict[str, tuple[str, str]]:
    """The pairs inside each hemisphere, by name: `F_C_AH` is (`F_AH`, `C_AH`)."""
    return {
        f"{first}_{second}_{role}": (f"{first}_{role}", f"{second}_{role}")
        for role in ("AH", "UH")
        for first, second in combinations([region for region in regions if f"{region}_{role}" in sites], 2)
    }
