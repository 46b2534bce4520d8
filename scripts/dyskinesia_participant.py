"""Spectra, movement and oscillation onsets, and laterality of one participant."""

from rehabflow.arrays import write_arrays
from rehabflow.lfp.participant import analyse_recordings
from rehabflow.lfp.tables import LFP_COLUMNS
from rehabflow.pipeline.job import start_job

start_job(snakemake.log[0], snakemake.params.stamp)
params = snakemake.params
results, arrays = analyse_recordings(params.runs, params.details, params.settings, params.seed)
results.write(snakemake.output, LFP_COLUMNS)
write_arrays(snakemake.output.arrays, **arrays)
