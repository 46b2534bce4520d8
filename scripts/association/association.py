"""All searches together, with the verdicts that depend on their number."""

from rehabflow.association.columns import VERDICT_COLUMNS
from rehabflow.association.verdicts import with_verdicts
from rehabflow.tables import gather_tables, read_columns, read_tables, write_table

searches = with_verdicts(read_tables(snakemake.input.searches), snakemake.params.alpha)
write_table(searches, snakemake.output.searches, read_columns(snakemake.input.searches[0]) | VERDICT_COLUMNS)
for name in ("terms", "stability", "fits", "shuffles"):
    gather_tables(snakemake.input[name], snakemake.output[name])
