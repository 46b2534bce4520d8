"""A laboratory's own measures in each session of one participant."""

from rehabflow.eeg.session import read_sessions
from rehabflow.plugins.columns import PLUGIN_COLUMNS
from rehabflow.plugins.participant import measure_sessions

params = snakemake.params
results = measure_sessions(
    read_sessions(snakemake.input.epochs), params.functions, params.visits, params.eeg, params.seed
)
results.write(snakemake.output, PLUGIN_COLUMNS)
