"""Summaries, rank tests and treatment effects of each clinical scale."""

from rehabflow.clinical.columns import EFFECT_COLUMNS, MISSING_COLUMNS, SCALE_COLUMNS
from rehabflow.clinical.design import Design
from rehabflow.clinical.scales import compare_visits, summarise_scale
from rehabflow.clinical.trial import missing_data, trial_effects
from rehabflow.stats.outcomes import visit_scores
from rehabflow.tables import read_by_participant, read_table, stack, write_notes, write_table

clinical, people = read_table(snakemake.input.clinical), read_by_participant(snakemake.input.participants)
params, output = snakemake.params, snakemake.output
scores = {scale: visit_scores(clinical, scale, params.visits) for scale in params.scales}
write_table(stack(summarise_scale(*item) for item in scores.items()), output.scales, SCALE_COLUMNS)
write_table(stack(compare_visits(*item) for item in scores.items()), output.scale_tests, SCALE_COLUMNS)

design = Design(people, params.periods, params.trial, **params.design)
primary = params.trial.outcome_among(params.outcomes, params.scales)
effects = [trial_effects(name, scores[name], design, is_primary=name == primary) for name in scores]
missing = [
    missing_data(name, params.all_scales[name], scores[name], design, params.seed, is_primary=name == primary)
    for name in scores
    if name in (primary, *params.outcomes)
]
write_table(stack(table for table, _ in effects), output.trial_effects, EFFECT_COLUMNS)
write_table(stack(table for table, _ in missing), output.missing_data, MISSING_COLUMNS)
write_notes((note for _, notes in effects + missing for note in notes), output.notes)
