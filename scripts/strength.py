"""Grip and pinch at each visit."""

from rehabflow.features.strength import STRENGTH_COLUMNS, strength_table
from rehabflow.pipeline.job import start_job
from rehabflow.tables import read_table, write_notes, write_table

start_job(snakemake.log[0], snakemake.params.stamp)
table, notes = strength_table(read_table(snakemake.input.clinical), snakemake.params.settings)
write_table(table, snakemake.output.table, STRENGTH_COLUMNS)
write_notes(notes, snakemake.output.notes)
