"""The feedback tables of the cohort, and the tests across people."""

from rehabflow.feedback.cohort import group_tests, predictor_tests
from rehabflow.feedback.columns import FEEDBACK_COLUMNS
from rehabflow.tables import gather_parts, write_table

output, excluded = snakemake.output, snakemake.params.settings.predictor_exclude
tables = gather_parts(snakemake.input, output)
write_table(group_tests(tables["accuracy"], tables["coherence"]), output.group, FEEDBACK_COLUMNS)
write_table(predictor_tests(tables["predictors"], excluded), output.predictor_tests, FEEDBACK_COLUMNS)
