"""Stamps: what each result was made from. They are kept with the results, and alone decide whether a job reruns.

A job's key is a hash of its settings, its code, the content of the raw files that it reads, and the keys of the jobs
before it. Dates play no part, so results can be copied, pulled or checked out. A stamp is removed when its job starts
and written when it has succeeded, so it never vouches for the work of a killed job.
"""

import hashlib
import json
import shutil
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, is_dataclass
from pathlib import Path
from typing import Any

from rehabflow.files import read_json, write_json
from rehabflow.pipeline.hashes import output_hash


@dataclass(frozen=True)
class Stamp:
    """`name` and `outputs` count from `folder`, the study's results."""

    folder: Path
    name: str
    key: str
    outputs: tuple[str, ...]

    @property
    def path(self) -> Path:
        return self.folder / "stamps" / f"{self.name}.json"

    def _content(self) -> dict[str, Any]:
        return {"key": self.key, "outputs": {name: output_hash(self.folder / name) for name in self.outputs}}

    def is_current(self) -> bool:
        """Also false when an output has been edited or removed."""
        stored = _read(self.path)
        return stored.get("key") == self.key and stored == self._content()

    def write(self) -> None:
        write_json(self._content(), self.path)


def _read(path: Path) -> dict[str, Any]:
    with suppress(OSError, ValueError):
        if isinstance(content := read_json(path), dict):
            return content
    return {}


def key_of(parts: Mapping[str, Any], describe_file: Callable[[Path], object]) -> str:
    def plain(value: Any) -> Any:
        if isinstance(value, Path):
            return describe_file(value)
        return vars(value) if is_dataclass(value) else value.model_dump()

    return hashlib.sha256(json.dumps(parts, default=plain).encode()).hexdigest()


def remove_obsolete(folder: Path, planned: Iterable[Stamp]) -> list[str]:
    """Remove what earlier runs made and today's study no longer has, such as a withdrawn participant's tables."""
    stamps = list(planned)
    paths, outputs = {stamp.path for stamp in stamps}, {name for stamp in stamps for name in stamp.outputs}
    removed = []
    for path in sorted({*(folder / "stamps").rglob("*.json")} - paths):
        for name in sorted({*_read(path).get("outputs", {})} - outputs):
            target = folder / name
            if target.exists() and folder.resolve() in target.resolve().parents:
                shutil.rmtree(target) if target.is_dir() else target.unlink()
                if target.suffix == ".tsv":
                    target.with_suffix(".json").unlink(missing_ok=True)
                with suppress(OSError):
                    target.parent.rmdir()
                removed.append(name)
        path.unlink()
    return removed
