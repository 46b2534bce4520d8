"""Hashes of input files."""

import hashlib
import re
from functools import cache
from pathlib import Path

from rehabflow.study.bids import sidecars


@cache
def file_hash(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return "unreadable"


def companions(path: Path) -> list[Path]:
    """The other files that are read with a recording."""
    endings = {".vhdr": [".eeg", ".vmrk"], ".set": [".fdt"]}.get(path.suffix.lower(), [])
    found = [*(path.with_suffix(ending) for ending in endings), *sidecars(path)]
    if path.suffix.lower() == ".vhdr" and file_hash(path) != "unreadable":
        header = path.read_bytes()[:100_000]
        names = re.findall(rb"^(?:Data|Marker)File=(.+?)\s*$", header, re.MULTILINE | re.IGNORECASE)
        found += [path.parent / name.decode(encoding, "replace") for name in names for encoding in ("utf-8", "cp1252")]
    return sorted({file for file in found if file.is_file()})
