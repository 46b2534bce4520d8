"""Which recordings were used. Fails when none was."""

from rehabflow.io.usage import USAGE_COLUMNS, recordings_used
from rehabflow.pipeline.job import start_job
from rehabflow.tables import read_tables, write_table

start_job(snakemake.log[0], snakemake.params.stamp)
used = recordings_used(snakemake.params.listed, read_tables(snakemake.input.notes))
write_table(used, snakemake.output.table, USAGE_COLUMNS)
