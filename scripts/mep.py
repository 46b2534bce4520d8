"""The MEPs of one participant."""

from rehabflow.arrays import write_arrays
from rehabflow.mep.measure import MEP_COLUMNS, TRACE_TIMES_MS, measure_runs
from rehabflow.pipeline.job import start_job
from rehabflow.tables import write_notes, write_table

start_job(snakemake.log[0], snakemake.params.stamp)
params, output = snakemake.params, snakemake.output
meps = measure_runs(params.runs, params.affected, params.settings)
write_table(meps.hemispheres, output.table, MEP_COLUMNS)
write_table(meps.sweeps, output.sweeps, MEP_COLUMNS)
write_arrays(output.traces, participant_id=snakemake.wildcards.participant, times_ms=TRACE_TIMES_MS, traces=meps.traces)
write_notes(meps.notes, output.notes)
