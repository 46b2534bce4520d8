"""The trials of each of one participant's sessions."""

from pathlib import Path

from rehabflow.eeg.epochs import make_sessions, paretic_task
from rehabflow.eeg.session import write_session
from rehabflow.tables import write_notes

params = snakemake.params
Path(snakemake.output.epochs).mkdir(parents=True, exist_ok=True)
notes, tasks = [], paretic_task(params.affected, params.eeg)
for session in make_sessions(params.runs, tasks, params.affected, params.visits, params.eeg, notes):
    write_session(session, snakemake.output.epochs)
    del session  # before the next one is read
write_notes(notes, snakemake.output.notes)
