"""The code that a job runs: its script, every module of ours that it can import, and the libraries' versions."""

import ast
import hashlib
import sys
from collections.abc import Iterable
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from rehabflow.locations import PACKAGE

DISTRIBUTIONS = {"sklearn": "scikit-learn", "yaml": "pyyaml"}
TEMPLATES = ("*.html", "*.css")


@cache
def installed(package: str) -> str | None:
    try:
        return version(DISTRIBUTIONS.get(package, package))
    except PackageNotFoundError:
        return None


def module_path(name: str) -> Path | None:
    top, *parts = name.split(".")
    path = PACKAGE.joinpath(*parts).with_suffix(".py")
    return path if top == PACKAGE.name and parts and path.is_file() else None


@cache
def _imports(path: Path) -> set[str]:
    """Imports inside functions count too."""
    names = set()
    for node in ast.walk(ast.parse(path.read_bytes(), str(path))):
        if isinstance(node, ast.Import):
            names |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            names |= {str(node.module), *(f"{node.module}.{alias.name}" for alias in node.names)}
    return names


def reachable(starts: Iterable[Path]) -> set[Path]:
    found, pending = set(), list(starts)
    while pending:
        if (path := pending.pop()) not in found:
            found.add(path)
            pending += filter(None, map(module_path, _imports(path)))
    return found


@cache
def code_version(script: Path, module: str | None = None) -> dict[str, str | None]:
    """`module` is one that the script imports by name."""
    files = reachable([script, *filter(None, [module_path(module or "")])])
    libraries = {name.split(".")[0] for path in files for name in _imports(path)} - {
        PACKAGE.name,
        *sys.stdlib_module_names,
    }
    files |= {
        path for folder in {file.parent for file in files} for pattern in TEMPLATES for path in folder.glob(pattern)
    }
    digests = sorted(hashlib.sha256(path.read_bytes().replace(b"\r\n", b"\n")).digest() for path in files)
    return {PACKAGE.name: hashlib.sha256(b"".join(digests)).hexdigest()} | {
        name: installed(name) for name in sorted(libraries)
    }
