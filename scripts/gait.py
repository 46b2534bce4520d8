"""The gait tables of the cohort, and the test across people."""

from rehabflow.gait.participant import GAIT_COLUMNS, above_chance
from rehabflow.pipeline.job import start_job
from rehabflow.tables import gather_parts, write_table

start_job(snakemake.log[0], snakemake.params.stamp)
tables = gather_parts(snakemake.input, snakemake.output)
write_table(above_chance(tables["accuracy"]), snakemake.output.group, GAIT_COLUMNS)
