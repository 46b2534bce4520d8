"""The reliability of each measured feature."""

from rehabflow.features.columns import RELIABILITY_COLUMNS
from rehabflow.features.matrices import session_features
from rehabflow.features.reliability import reliability
from rehabflow.features.slopes import therapy_steps
from rehabflow.tables import read_named, read_tables, write_table

tables = read_named(snakemake.input)
course = therapy_steps(tables["sessions"]).merge(session_features(tables, snakemake.params.erd_column))
write_table(reliability(read_tables(snakemake.input.halves), course), snakemake.output.table, RELIABILITY_COLUMNS)
