"""Grip and pinch at each visit."""

from rehabflow.clinical.columns import STRENGTH_COLUMNS
from rehabflow.clinical.strength import strength_table
from rehabflow.tables import read_table, write_notes, write_table

table, notes = strength_table(read_table(snakemake.input.clinical), snakemake.params.settings)
write_table(table, snakemake.output.table, STRENGTH_COLUMNS)
write_notes(notes, snakemake.output.notes)
