"""The files that are read along with a recording."""

import re
from contextlib import suppress
from pathlib import Path

from rehabflow.study.bids import sidecars

BESIDE = {".vhdr": [".eeg", ".vmrk"], ".set": [".fdt"]}


def companions(path: Path) -> list[Path]:
    found = [*(path.with_suffix(ending) for ending in BESIDE.get(path.suffix.lower(), [])), *sidecars(path)]
    if path.suffix.lower() == ".fif":  # MNE continues a large file in numbered parts
        found += [other for other in path.parent.glob("*-[0-9]*.fif") if other.stem.rpartition("-")[0] == path.stem]
    if path.suffix.lower() == ".vhdr":
        with suppress(OSError):
            names = re.findall(rb"^(?:Data|Marker)File=(.+?)\s*$", path.read_bytes(), re.MULTILINE | re.IGNORECASE)
            found += [
                path.parent / name.decode(encoding, "replace") for name in names for encoding in ("utf-8", "cp1252")
            ]
    return sorted({file for file in found if file.is_file()})
