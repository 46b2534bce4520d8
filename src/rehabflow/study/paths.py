"""Paths as they are written in sheets, on any system."""

import os
import re
from pathlib import Path

from rehabflow.study.cells import BadCell
from rehabflow.study.text import tidy


def find_file(written: str, folder: Path) -> Path:
    """The file that a cell names, relative to the study folder.

    Backslashes and letter case are read as Windows reads them. A path from a Windows drive is taken to be a path
    into an earlier copy of the study folder: its longest ending that exists here is used.
    """
    slashed = written.strip('"').replace("\\", "/")
    parts = Path(slashed).parts
    endings = [parts]
    if re.match(r"[A-Za-z]:/|//", slashed) and os.name != "nt":
        endings = [parts[start:] for start in range(1, len(parts))]
    for ending in endings:
        found = _follow(folder, ending)
        if found:
            return Path(os.path.normpath(found)) if ".." not in ending else found.parent.resolve() / found.name
    raise BadCell(f"there is no file '{written}' in {folder}", "Correct the path, which counts from the study folder.")


def _follow(start: Path, parts: tuple[str, ...]) -> Path | None:
    try:
        for part in parts:
            if (start / part).exists():
                start = start / part
                continue
            alike = [path for path in start.iterdir() if tidy(path.name).casefold() == part.casefold()]
            if len(alike) > 1:
                raise BadCell(f"'{part}' could be {' or '.join(path.name for path in alike)}", "Spell it exactly.")
            if not alike:
                return None
            start = alike[0]
        return start if start.is_file() or (start.is_dir() and start.suffix.lower() == ".mff") else None
    except OSError:
        return None
