"""Trends over the therapy sessions."""

from rehabflow.features.columns import SLOPE_COLUMNS
from rehabflow.features.slopes import fit_slopes, session_tests, therapy_course, with_decoded_accuracy
from rehabflow.tables import read_named, write_notes, write_table

tables, output = read_named(snakemake.input), snakemake.output
sessions, sources = with_decoded_accuracy(tables["sessions"], tables.get("decoding"), snakemake.params.decoder)
course = therapy_course(sessions, tables.get("erd"), snakemake.params.erd_column)
slopes, notes = fit_slopes(course)
write_table(course, output.therapy, SLOPE_COLUMNS)
write_table(slopes, output.slopes, SLOPE_COLUMNS)
write_table(session_tests(course), output.session_tests, SLOPE_COLUMNS)
write_notes(sources + notes, output.notes)
