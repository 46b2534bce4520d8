"""Which recordings were used. Fails when none was."""

from rehabflow.io.usage import USAGE_COLUMNS, recordings_used
from rehabflow.tables import read_tables, write_table

used = recordings_used(snakemake.params.listed, read_tables(snakemake.input.notes))
write_table(used, snakemake.output.table, USAGE_COLUMNS)
