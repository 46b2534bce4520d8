"""Trends over the therapy sessions."""

from rehabflow.features.columns import SLOPE_COLUMNS
from rehabflow.features.slopes import fit_slopes, session_tests, therapy_course
from rehabflow.tables import read_named, write_notes, write_table

tables, catalogue, output = read_named(snakemake.input), snakemake.params.catalogue, snakemake.output
course = therapy_course(tables["sessions"], tables["measures"], catalogue)
slopes, notes = fit_slopes(course)
write_table(course, output.therapy, SLOPE_COLUMNS)
write_table(slopes, output.slopes, SLOPE_COLUMNS)
write_table(session_tests(course, catalogue), output.session_tests, SLOPE_COLUMNS)
write_notes(notes, output.notes)
