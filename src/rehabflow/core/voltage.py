"""The spellings of units of voltage."""

import re

PREFIXES = {
    "": 1e6,
    "m": 1e3,
    "milli": 1e3,
    "mili": 1e3,
    "u": 1.0,
    "micro": 1.0,
    "mikro": 1.0,
    "mc": 1.0,
    "n": 1e-3,
    "nano": 1e-3,
}
# Micro and mu, and those two as they look after a trip through the wrong encoding.
MICRO_SIGNS = re.compile("Âµ|Î¼|\x83Ê|[µμΜæ\ufffd]")


def microvolts_in(unit: str | None) -> float | None:
    """None for what is not a unit of voltage. No recording is in megavolts, so `MV` is millivolts."""
    bare = re.sub(r"[\s\0\[\]().\-_]", "", MICRO_SIGNS.sub("u", unit or "")).lower()
    match = re.fullmatch(r"([a-z]*?)(?:v|volts?|voltios?)", bare)
    return PREFIXES.get(match[1]) if match else None
