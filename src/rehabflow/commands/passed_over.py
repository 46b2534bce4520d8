"""The files of a study folder that are not read, and why."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path

from rehabflow.io.companions import companions
from rehabflow.io.read import ENDINGS, TEXT_ENDINGS, is_text_recording
from rehabflow.io.table import holds_samples
from rehabflow.study.model import Study

SKIPPED_FOLDERS = ("results", "derivatives", "sourcedata", "expected")
ORPHANS = {".vmrk": "its .vhdr", ".fdt": "its .set"}


def visible_files(folder: Path) -> Iterator[Path]:
    """A skipped folder stands for all that it holds, and so does EGI's .mff."""
    for path in sorted(folder.iterdir()):
        is_whole = path.name.casefold() in SKIPPED_FOLDERS or path.suffix.lower() == ".mff"
        leads_back = path.is_symlink() and path.parent.resolve().is_relative_to(path.resolve())
        if path.name.startswith(".") or leads_back:
            continue
        if path.is_dir() and not is_whole:
            yield from visible_files(path)
        else:
            yield path


def why_no_recording(path: Path) -> str | None:
    ending = path.suffix.lower()
    if path.name.casefold() in SKIPPED_FOLDERS:
        return "a folder of this name is not searched"
    if ending in ORPHANS:
        return f"it is read only through {ORPHANS[ending]}, which is not in use"
    if ending not in ENDINGS:
        return "not a format of recordings that rehabflow reads"
    if ending in TEXT_ENDINGS and not (path.is_file() and (is_text_recording(path) or holds_samples(path))):
        return "text without rows of samples"
    return None


def unused_files(study: Study) -> dict[str, str]:
    """Name -> reason."""
    used = {*study.sources, *(file for run in study.runs for file in [*run.files, *companions(run.path)])}
    own = ["planted.tsv"] * study.is_supplied + ["dataset_description.json"]
    unused = {}
    for path in visible_files(study.folder):
        is_sidecar = path.suffix == ".json" and path.with_suffix(".tsv") in used
        if path not in used and path.name not in own and not is_sidecar:
            reason = why_no_recording(path) or "a recording that the recordings sheet, or bids.tasks, does not list"
            unused[path.relative_to(study.folder).as_posix()] = reason
    return unused


def print_passed_over(reasons: Mapping[str, str]) -> None:
    groups = defaultdict(list)
    for name, reason in reasons.items():
        groups[reason].append(name)
    for reason, names in groups.items():
        print(f"Passed over ({reason}): {', '.join(names)}")
