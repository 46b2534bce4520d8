"""Content hashes, remembered between runs for the files that the file system shows to be untouched."""

import atexit
import hashlib
import os
import time
from contextlib import suppress
from pathlib import Path

from rehabflow.files import read_json, write_json

SETTLED_S = 2  # a file this young could change again within one tick of a coarse clock
_known: dict[str, list[object]] = {}


def remember_in(path: Path) -> None:
    """Start from the hashes in this file, and save them there on exit."""
    with suppress(OSError, ValueError):
        _known.update(read_json(path))
    before, target = dict(_known), path.absolute()

    def save() -> None:
        with suppress(OSError):  # it is only a cache
            if _known != before:
                write_json({name: entry for name, entry in _known.items() if Path(name).exists()}, target, indent=None)

    atexit.register(save)


def file_hash(path: Path) -> str:
    """SHA-256. A replaced file is noticed whatever its date, because nobody can set the change time."""
    try:
        name, status = os.fspath(path.absolute()), path.stat()
        state: list[object] = [status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino]
        if _known.get(name, [])[:-1] == state:
            return str(_known[name][-1])
        with path.open("rb") as file:
            digest = hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return "unreadable"
    if time.time() - status.st_ctime > SETTLED_S:
        _known[name] = [*state, digest]
    return digest


def output_hash(path: Path) -> str:
    """A folder goes by the names and sizes of its files. A table counts only with its sidecar."""
    if path.is_dir():
        files = sorted(
            (file.relative_to(path).as_posix(), file.stat().st_size) for file in path.rglob("[!.]*") if file.is_file()
        )
        return hashlib.sha256(repr(files).encode()).hexdigest()
    return file_hash(path) if path.suffix != ".tsv" or path.with_suffix(".json").is_file() else "unreadable"
