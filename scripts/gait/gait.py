"""The gait tables of the cohort, and the test across people."""

from rehabflow.gait.cohort import above_chance
from rehabflow.gait.columns import GAIT_COLUMNS
from rehabflow.tables import gather_parts, write_table

tables = gather_parts(snakemake.input, snakemake.output)
write_table(above_chance(tables["accuracy"]), snakemake.output.group, GAIT_COLUMNS)
