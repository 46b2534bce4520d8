"""The recordings that are copies of others."""

from rehabflow.io.copies import find_copies
from rehabflow.tables import read_tables, write_notes

write_notes(find_copies(read_tables(snakemake.input.signatures)), snakemake.output.notes)
