"""The files that `plugins` names, and the measures that they define. Only the person who runs a study can name one."""

import ast
import sys
import traceback
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from rehabflow.core.errors import StudyError, refusal
from rehabflow.core.hashes import digest
from rehabflow.measures import EegMeasure


class Function(NamedTuple):
    """`code` is a hash of its file without the comments, which shows whether two studies ran the same."""

    name: str
    label: str | None
    unit: str | None
    path: Path
    code: str


def find_functions(files: Any) -> tuple[Function, ...]:
    """`files` is the value of `plugins`: none, one path, or several."""
    names = [files] if isinstance(files, str) else files or []
    if not isinstance(names, Sequence) or not all(isinstance(name, str) for name in names):
        raise refusal("--config", "plugins", "it is not a file, or a list of files", "Write plugins=mine.py.")
    found: dict[str, Function] = {}
    for path in dict.fromkeys(Path(name).expanduser().absolute() for name in names):
        for name, measure in measures_in(path).items():
            if name in found:
                raise refusal(path, name, f"{found[name].path} has a measure of this name too", "Rename one.")
            code = digest(ast.unparse(ast.parse(path.read_bytes())))
            found[name] = Function(name, measure.label, measure.unit, path, code)
    return tuple(found.values())


@cache
def measures_in(path: Path) -> dict[str, EegMeasure]:
    """Runs the file. It is compiled afresh, since Python's cache would miss an edit within the same second."""
    if not path.is_file():
        raise refusal(path, "", "`plugins` names it, and there is no such file", "Give it from the working directory.")
    module = sys.modules[f"plugin_{digest(str(path))}"] = ModuleType(f"plugin_{digest(str(path))}")
    module.__file__ = str(path)
    try:
        exec(compile(path.read_bytes(), path, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        raise failure_in(path, error, "it cannot be run") from None
    measures = {name: value for name, value in vars(module).items() if isinstance(value, EegMeasure)}
    if not measures:
        remedy = 'Put @eeg_measure(label="…", unit="…") above a function, as docs/measures.md shows.'
        raise refusal(path, "", "it defines no measure", remedy)
    for name, measure in measures.items():
        if name != name.lower() or not all(isinstance(text, str | None) for text in (measure.label, measure.unit)):
            raise refusal(path, name, "a measure's name is in lower case, and its label and unit are text", "Mend it.")
    return measures


def failure_in(path: Path, error: BaseException, fault: str) -> StudyError:
    """An error of the user's code, by its last line in their file."""
    lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(path)]
    line = lines[-1] if lines else getattr(error, "lineno", None)
    return refusal(path, f"line {line}" if line else "", f"{fault} ({type(error).__name__}: {error})", "Mend it.")
