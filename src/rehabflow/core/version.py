"""Which rehabflow made a result: its version, and its commit where that is known."""

import json
import os
import subprocess
from contextlib import suppress
from functools import cache
from pathlib import Path

from rehabflow import __version__
from rehabflow.core.locations import PACKAGE, WORKFLOW_ROOT

# A run changes tracked files too (metrics.json, dvc.lock), and those say nothing about the code.
SOURCE = ("Snakefile", "config.yaml", "resources", "scripts", "src", "workflow")


def made_by() -> dict[str, str | None]:
    """The commit ends in `-dirty` where the source has changes that are not committed."""
    return {"version": __version__, "commit": _running_commit()}


@cache
def _running_commit() -> str | None:
    is_installed = WORKFLOW_ROOT.is_relative_to(PACKAGE)
    return commit_recorded_by_pip(PACKAGE.parent) if is_installed else commit_of_clone(WORKFLOW_ROOT)


def commit_of_clone(root: Path) -> str | None:
    """None unless `root` is itself a clone: a repository around it is the user's, and its commits are not ours."""
    try:
        commit = _git(root, "rev-parse", "--verify", "HEAD")
        changes = _git(root, "status", "--porcelain", "--untracked-files=no", "--", *SOURCE)
    except (OSError, subprocess.CalledProcessError):
        return None
    return f"{commit}-dirty" if changes else commit


def _git(root: Path, *arguments: str) -> str:
    # Inside a git hook, these variables would point at the user's repository.
    environment = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}
    command = ["git", "--no-optional-locks", "--git-dir=.git", *arguments]
    done = subprocess.run(command, cwd=root, env=environment, capture_output=True, check=True)
    return done.stdout.decode(errors="replace").strip()


def commit_recorded_by_pip(site: Path) -> str | None:
    """After `pip install git+URL`, as PEP 610 lays down. `site` is the folder that holds the package."""
    with suppress(OSError, ValueError, KeyError, TypeError):
        record = site / f"rehabflow-{__version__}.dist-info/direct_url.json"
        return json.loads(record.read_bytes())["vcs_info"]["commit_id"]
    return None
