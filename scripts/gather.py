"""The participants' tables of one kind, as the cohort's."""

from rehabflow.pipeline.job import start_job
from rehabflow.tables import gather_tables

start_job(snakemake.log[0], snakemake.params.stamp)
gather_tables(snakemake.input.parts, snakemake.output.table)
