"""A session's trials as one line of `rehabflow check`."""

from collections.abc import Sequence

from rehabflow.core.language import listing


def trials_line(analysis: str, tasks: Sequence[str]) -> str:
    """`tasks` has an entry for each trial."""
    return f"EEG for {analysis}: {len(tasks)} trials of {listing(sorted({*tasks}))}"
