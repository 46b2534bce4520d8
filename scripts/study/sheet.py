"""One validated sheet, as a table."""

import pandas as pd

from rehabflow.study.columns import SESSION_COLUMNS, clinical_columns, participant_columns
from rehabflow.tables import write_table

table = pd.DataFrame(snakemake.params.records)
columns = {
    "participants": participant_columns(table.columns),
    "clinical": clinical_columns(table.columns, snakemake.params.scales),
    "sessions": SESSION_COLUMNS,
}
write_table(table, snakemake.output.table, columns[snakemake.wildcards.sheet])
