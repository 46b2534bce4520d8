"""Summaries, rank tests and treatment effects of each clinical scale."""

from rehabflow.clinical.columns import EFFECT_COLUMNS, SCALE_COLUMNS
from rehabflow.clinical.scales import compare_visits, summarise_scale
from rehabflow.clinical.trial import trial_effects
from rehabflow.stats.outcomes import visit_scores
from rehabflow.tables import read_by_participant, read_table, stack, write_notes, write_table

clinical, people = read_table(snakemake.input.clinical), read_by_participant(snakemake.input.participants)
output = snakemake.output
scores = {scale: visit_scores(clinical, scale, snakemake.params.visits) for scale in snakemake.params.scales}
write_table(stack(summarise_scale(*item) for item in scores.items()), output.scales, SCALE_COLUMNS)
write_table(stack(compare_visits(*item) for item in scores.items()), output.scale_tests, SCALE_COLUMNS)
effects = [trial_effects(*item, people, snakemake.params.periods, snakemake.params.trial) for item in scores.items()]
write_table(stack(table for table, _ in effects), output.trial_effects, EFFECT_COLUMNS)
write_notes((note for _, notes in effects for note in notes), output.notes)
