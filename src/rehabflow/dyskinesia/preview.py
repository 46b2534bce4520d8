"""What `rehabflow check` shows of one session."""

from collections.abc import Iterator

from rehabflow.core.errors import listing
from rehabflow.core.notes import Note
from rehabflow.dyskinesia.periods import find_channels, find_periods
from rehabflow.eeg.epochs import excluding
from rehabflow.io.read import read_run
from rehabflow.study.model import Run, Study


def preview(study: Study, runs: list[Run], notes: list[Note]) -> Iterator[str]:
    for run in runs:
        with excluding([run], notes):
            recording, settings = read_run(run, study.settings.lfp), study.settings.lfp
            found, details = find_channels(recording.channels, settings), study.details[run.name]
            periods, warnings = find_periods(
                recording.duration_s, details["injection_s"], details["dyskinesia_s"], settings
            )
            notes += [Note(run.participant_id, run.session, run.name, text, "warning") for text in warnings]
            spans = [f"{start_s:g} to {stop_s:g} s" for start_s, stop_s in periods]
            yield f"OFF {spans[0]}, ON {spans[1]}; channels found: {listing(found)}"
