"""Summaries, rank tests and treatment effects of each clinical scale."""

from rehabflow.features.outcomes import visit_scores
from rehabflow.pipeline.job import start_job
from rehabflow.stats.scales import SCALE_COLUMNS, compare_visits, summarise_scale
from rehabflow.stats.trial import EFFECT_COLUMNS, trial_effects
from rehabflow.tables import read_by_participant, read_table, stack, write_notes, write_table

start_job(snakemake.log[0], snakemake.params.stamp)
clinical, people = read_table(snakemake.input.clinical), read_by_participant(snakemake.input.participants)
output = snakemake.output
scores = {scale: visit_scores(clinical, scale, snakemake.params.visits) for scale in snakemake.params.scales}
write_table(stack(summarise_scale(*item) for item in scores.items()), output.scales, SCALE_COLUMNS)
write_table(stack(compare_visits(*item) for item in scores.items()), output.scale_tests, SCALE_COLUMNS)
effects = [trial_effects(*item, people, snakemake.params.periods) for item in scores.items()]
write_table(stack(table for table, _ in effects), output.trial_effects, EFFECT_COLUMNS)
write_notes((note for _, notes in effects for note in notes), output.notes)
