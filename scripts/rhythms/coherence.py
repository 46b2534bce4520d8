"""Intra-hemispheric coherence in each session of one participant."""

import pandas as pd

from rehabflow.eeg.session import read_sessions
from rehabflow.rhythms.coherence import chosen_trials, session_coherence
from rehabflow.rhythms.columns import COHERENCE_COLUMNS, COHERENCE_TABLE
from rehabflow.tables import read_table, stack, write_table

params = snakemake.params
trials = chosen_trials(read_table(snakemake.input.trials), params.visits, params.settings)
parts = [
    session_coherence(session, trials[session.session], params.eeg, params.settings)
    for session in read_sessions(snakemake.input.epochs)
]
write_table(stack([pd.DataFrame(columns=COHERENCE_TABLE), *parts]), snakemake.output.table, COHERENCE_COLUMNS)
