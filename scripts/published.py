"""Published equations, refitted on the study's features."""

import pandas as pd

from rehabflow.features.outcomes import gains
from rehabflow.pipeline.job import start_job
from rehabflow.stats.published import REFIT_COLUMNS, refit_equations
from rehabflow.tables import read_named, write_table

start_job(snakemake.log[0], snakemake.params.stamp)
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
