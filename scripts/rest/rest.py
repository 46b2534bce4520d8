"""The resting EEG of one participant."""

from rehabflow.rest.columns import REST_COLUMNS
from rehabflow.rest.participant import ParticipantRest

params = snakemake.params
results = ParticipantRest(params.affected, params.visits, params.eeg, params.settings)
results.analyse(params.runs, params.seed)
results.write(snakemake.output, REST_COLUMNS)
