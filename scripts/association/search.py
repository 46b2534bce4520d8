"""The search of each family of one matrix, against one outcome."""

from rehabflow.association.columns import ASSOCIATION_COLUMNS
from rehabflow.association.families import search_families
from rehabflow.stats.outcomes import covariate_levels, encode, gains
from rehabflow.tables import read_named, write_notes, write_table

tables, params = read_named(snakemake.input), snakemake.params
matrix, scale = snakemake.wildcards.matrix, snakemake.wildcards.outcome
outcome = gains(tables["clinical"], tables["participants"], scale, params.visits, matrix, params.periods)
people = tables["participants"].set_index("participant_id").join(outcome.baseline_score)
covariates = encode(people, covariate_levels(people, params.settings.adjust_for))
features = tables["features"].set_index("participant_id")
results, notes = search_families(
    matrix, scale, features, covariates, outcome, params.settings, params.validation, params.seed, params.catalogue
)
for name, table in results.items():
    write_table(table, snakemake.output[name], ASSOCIATION_COLUMNS)
write_notes(notes, snakemake.output.notes)
