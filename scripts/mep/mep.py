"""The MEPs of one participant."""

from rehabflow.core.arrays import write_arrays
from rehabflow.mep.columns import MEP_COLUMNS
from rehabflow.mep.measure import TRACE_TIMES_MS, measure_runs
from rehabflow.tables import write_notes, write_table

params, output = snakemake.params, snakemake.output
meps = measure_runs(params.runs, params.affected, params.settings)
write_table(meps.hemispheres, output.table, MEP_COLUMNS)
write_table(meps.sweeps, output.sweeps, MEP_COLUMNS)
write_arrays(output.traces, participant_id=snakemake.wildcards.participant, times_ms=TRACE_TIMES_MS, traces=meps.traces)
write_notes(meps.notes, output.notes)
