"""The participants' tables of one kind, as the cohort's."""

from rehabflow.tables import gather_tables

gather_tables(snakemake.input.parts, snakemake.output.table)
