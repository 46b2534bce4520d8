"""The files that are read along with a recording. The Snakefile imports this, to hash them."""

import re
from contextlib import suppress
from pathlib import Path

from rehabflow.core.hashes import remembered
from rehabflow.study.bids import sidecars

BESIDE = {".vhdr": [".eeg", ".vmrk"], ".set": [".fdt"]}


def companions(path: Path) -> list[Path]:
    ending = path.suffix.lower()
    found = [*(path.with_suffix(other) for other in BESIDE.get(ending, [])), *sidecars(path)]
    with suppress(OSError):
        if ending == ".fif":
            found += _later_parts(path)
        elif ending == ".vhdr":
            found += [path.parent / name for name in _named_in_vhdr(path)]
        elif ending == ".set":
            found += [path.parent / name for name in remembered(path, "data file", _named_in_set)]
    return sorted({file for file in found if file.is_file()})


def _later_parts(path: Path) -> list[Path]:
    """MNE continues a large file in parts, and names the next one at the end of each."""
    parts = [path]
    while (name := remembered(parts[-1], "next part", _named_in_fif)) and path.parent / name not in parts:
        if not (path.parent / name).is_file():
            break
        parts.append(path.parent / name)
    numbered = [path.with_stem(f"{path.stem}-{number}") for number in range(1, len(parts) + 1)]
    return parts[1:] + numbered


def _named_in_fif(path: Path) -> str | None:
    with path.open("rb") as file:
        file.seek(max(path.stat().st_size - 4096, 0))
        tail = file.read()
    # A tag is its kind, type, size and successor, four bytes each. Kind 118 is a file's name, and type 10 is text.
    tag = re.search(rb"\0\0\0\x76\0\0\0\x0a(....)....", tail, re.DOTALL)
    return tail[tag.end() : tag.end() + int.from_bytes(tag[1])].decode("latin1") if tag else None


def _named_in_vhdr(path: Path) -> list[str]:
    names = re.findall(rb"^(?:Data|Marker)File\s*=\s*(.+?)\s*$", path.read_bytes(), re.MULTILINE | re.IGNORECASE)
    return [name.decode(encoding, "replace") for name in names for encoding in ("utf-8", "cp1252")]


def _named_in_set(path: Path) -> list[str]:
    """A renamed .set still names its old .fdt."""
    from pymatreader import read_mat

    try:
        content = read_mat(path, variable_names=["EEG", "ALLEEG", "data"])
    except Exception:  # a damaged file can make the library raise anything; its own job will say so
        return []
    content = content.get("ALLEEG", content)
    data = content.get("EEG", content).get("data") if isinstance(content, dict) else None
    return [data] if isinstance(data, str) else []
