"""Accuracy, ERS and the dose tests of one participant."""

from rehabflow.tdcs.columns import TDCS_COLUMNS
from rehabflow.tdcs.participant import ParticipantTdcs

params = snakemake.params
results = ParticipantTdcs(params.details, params.eeg, params.settings, params.seed)
results.analyse(params.sessions)
results.write(snakemake.output, TDCS_COLUMNS)
