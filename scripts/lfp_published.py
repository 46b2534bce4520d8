"""The published tables on dyskinesia, recomputed."""

from rehabflow.lfp.published import recompute
from rehabflow.lfp.tables import LFP_COLUMNS
from rehabflow.pipeline.job import start_job
from rehabflow.tables import write_table

start_job(snakemake.log[0], snakemake.params.stamp)
write_table(recompute(snakemake.params.paths), snakemake.output.table, LFP_COLUMNS)
