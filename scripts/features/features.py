"""One feature matrix."""

from rehabflow.features.matrices import feature_columns, feature_matrix, measured_matrix
from rehabflow.tables import read_named, write_notes, write_table

tables, params, matrix = read_named(snakemake.input), snakemake.params, snakemake.wildcards.matrix
measured = measured_matrix(matrix, tables, params.visits, params.catalogue)
table, notes = feature_matrix(
    matrix, measured, params.ready_made, list(tables["participants"].participant_id), params.catalogue
)
write_table(table, snakemake.output.table, feature_columns(table.columns, matrix, params.catalogue))
write_notes(notes, snakemake.output.notes)
