"""Spectra, movement and oscillation onsets, and laterality of one participant."""

from rehabflow.core.arrays import write_arrays
from rehabflow.dyskinesia.columns import LFP_COLUMNS
from rehabflow.dyskinesia.participant import analyse_recordings

params = snakemake.params
results, arrays = analyse_recordings(params.runs, params.details, params.settings, params.seed)
results.write(snakemake.output, LFP_COLUMNS)
write_arrays(snakemake.output.arrays, **arrays)
