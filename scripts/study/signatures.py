"""What identifies each of one participant's recordings."""

from rehabflow.io.copies import SIGNATURE_COLUMNS, signatures
from rehabflow.tables import write_table

write_table(signatures(snakemake.params.runs, snakemake.params.reading), snakemake.output.table, SIGNATURE_COLUMNS)
