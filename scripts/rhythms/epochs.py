"""The trials of each of one participant's sessions."""

from pathlib import Path

from rehabflow.eeg.epochs import by_session, make_session, paretic_task
from rehabflow.eeg.session import write_session
from rehabflow.tables import write_notes

params = snakemake.params
Path(snakemake.output.epochs).mkdir(parents=True, exist_ok=True)
notes = []
for runs in by_session(params.runs).values():
    session, left_out = make_session(runs, paretic_task(params.affected, params.eeg), params.affected, params.eeg)
    notes += left_out
    if session:
        write_session(session, snakemake.output.epochs)
write_notes(notes, snakemake.output.notes)
