"""Snakemake's locks outlive a killed run. The operating system's do not, so one of those tells when they are stale."""

import fcntl
import os
from contextlib import suppress
from pathlib import Path


def clear_dead_locks(state: Path, results: str) -> None:
    """If no other run is alive in this working directory, remove the locks on these results. Then count as alive."""
    with suppress(OSError):  # a file system without locks keeps Snakemake's own behaviour
        state.mkdir(exist_ok=True)
        handle = os.open(state / "rehabflow.alive", os.O_CREAT | os.O_RDWR)  # held until the process ends
        with suppress(BlockingIOError):
            fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
            for lock in (state / "locks").glob("*.lock"):
                if any(line.startswith(f"{results}/") for line in lock.read_text(errors="replace").splitlines()):
                    lock.unlink()
        fcntl.flock(handle, fcntl.LOCK_SH)
