"""The participants' tables of one kind, as the cohort's."""

from rehabflow.pipeline.job import start_log
from rehabflow.tables import gather_tables

start_log(snakemake.log[0])
gather_tables(snakemake.input.parts, snakemake.output.table)
