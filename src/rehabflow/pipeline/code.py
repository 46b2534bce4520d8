"""The code that a job runs: its script, every module of ours that it can import, and the libraries' versions."""

import ast
import hashlib
import sys
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from rehabflow.core.locations import PACKAGE

DISTRIBUTIONS = {"sklearn": "scikit-learn", "yaml": "pyyaml"}
TEMPLATES = ("*.html", "*.css", "*.js")
THE_LIST = PACKAGE / "pipeline/topics.py"  # which imports the topics by name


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
    for node in ast.walk(_parsed(path)):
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
            pending += PACKAGE.glob("*/topic.py") if path == THE_LIST else []
    return found


@cache
def _text_hash(path: Path) -> str:
    return hashlib.sha256(path.read_bytes().replace(b"\r\n", b"\n")).hexdigest()[:16]


@cache
def code_of(script: Path, modules: tuple[str, ...]) -> tuple[dict[str, str], dict[str, str | None]]:
    """The hash of each file, and the version of each library. `modules` are those that the script imports by name."""
    files = reachable([script, *filter(None, map(module_path, modules))])
    imported = {name.split(".")[0] for path in files for name in _imports(path)}
    libraries = sorted(imported - {PACKAGE.name, *sys.stdlib_module_names})
    for folder in {file.parent for file in files}:
        files |= {path for pattern in TEMPLATES for path in folder.glob(pattern)}
    names = {
        path: path.relative_to(script.parents[2] if path == script else PACKAGE.parent).as_posix() for path in files
    }
    return {names[path]: _text_hash(path) for path in sorted(files)}, {name: installed(name) for name in libraries}


@cache
def first_imports(script: Path) -> list[str]:
    """The modules that a script imports at its top."""
    body = _parsed(script).body
    plain = [alias.name for node in body if isinstance(node, ast.Import) for alias in node.names]
    return plain + [str(node.module) for node in body if isinstance(node, ast.ImportFrom)]


def _parsed(path: Path) -> ast.Module:
    """In Python 3.11, a parse fails if another thread parses while it collects garbage."""
    for _ in range(10):
        with suppress(SystemError):
            return ast.parse(path.read_bytes(), str(path))
    return ast.parse(path.read_bytes(), str(path))
