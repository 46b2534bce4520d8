"""Trends over the therapy sessions."""

from rehabflow.features.slopes import SLOPE_COLUMNS, fit_slopes, session_tests, therapy_course, with_decoded_accuracy
from rehabflow.pipeline.job import start_job
from rehabflow.tables import read_named, write_notes, write_table

start_job(snakemake.log[0], snakemake.params.stamp)
tables, output = read_named(snakemake.input), snakemake.output
sessions = with_decoded_accuracy(tables["sessions"], tables.get("decoding"), snakemake.params.decoder)
course = therapy_course(sessions, tables.get("erd"), snakemake.params.erd_column)
slopes, notes = fit_slopes(course)
write_table(course, output.therapy, SLOPE_COLUMNS)
write_table(slopes, output.slopes, SLOPE_COLUMNS)
write_table(session_tests(course), output.session_tests, SLOPE_COLUMNS)
write_notes(notes, output.notes)
