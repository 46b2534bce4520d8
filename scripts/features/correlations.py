"""The Spearman matrix of each feature matrix."""

from rehabflow.features.columns import CORRELATION_COLUMNS
from rehabflow.features.correlations import published_features, spearman_pairs
from rehabflow.tables import read_named, stack, write_table

pairs = stack(
    spearman_pairs(published_features(table, snakemake.params.catalogue)).assign(matrix=matrix)
    for matrix, table in read_named(snakemake.input).items()
)
write_table(pairs[["matrix", *pairs.columns.drop("matrix")]], snakemake.output.table, CORRELATION_COLUMNS)
