"""Measures compared between the arms."""

from rehabflow.clinical.columns import MEASURE_EFFECT_COLUMNS
from rehabflow.clinical.design import Design
from rehabflow.clinical.measure_effects import measure_effects
from rehabflow.tables import read_by_participant, read_table, write_notes, write_table

params = snakemake.params
design = Design(read_by_participant(snakemake.input.participants), params.periods, params.trial, **params.design)
table, notes = measure_effects(read_table(snakemake.input.measures), params.visits, design, params.catalogue)
write_table(table, snakemake.output.table, MEASURE_EFFECT_COLUMNS)
write_notes(notes, snakemake.output.notes)
