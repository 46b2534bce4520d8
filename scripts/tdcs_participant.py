"""Accuracy, ERS and the dose tests of one participant."""

from rehabflow.pipeline.job import start_job
from rehabflow.tdcs.participant import ParticipantTdcs
from rehabflow.tdcs.tables import TDCS_COLUMNS

start_job(snakemake.log[0], snakemake.params.stamp)
params = snakemake.params
results = ParticipantTdcs(params.details, params.eeg, params.settings, params.seed)
results.analyse(params.sessions)
results.write(snakemake.output, TDCS_COLUMNS)
