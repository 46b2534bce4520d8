"""The published tables on dyskinesia, recomputed."""

from rehabflow.dyskinesia.columns import LFP_COLUMNS
from rehabflow.dyskinesia.published import recompute
from rehabflow.tables import write_table

write_table(recompute(snakemake.params.paths), snakemake.output.table, LFP_COLUMNS)
