"""Published equations, refitted on the study's features."""

import pandas as pd

from rehabflow.association.columns import REFIT_COLUMNS
from rehabflow.association.published import refit_equations
from rehabflow.stats.outcomes import gains
from rehabflow.tables import read_named, write_table

tables, printed = read_named(snakemake.input), pd.DataFrame(snakemake.params.equations)
clinical, people = tables.pop("clinical"), tables.pop("participants")
outcomes = {
    (matrix, scale): gains(clinical, people, scale, snakemake.params.visits, matrix, snakemake.params.periods).gain
    for matrix, scale in set(zip(printed.matrix, printed.outcome, strict=True))
}
matrices = {name: table.set_index("participant_id") for name, table in tables.items()}
equations, terms = refit_equations(printed, matrices, outcomes)
write_table(equations, snakemake.output.equations, REFIT_COLUMNS)
write_table(terms, snakemake.output.terms, REFIT_COLUMNS)
