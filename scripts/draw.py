"""One family of figures."""

from importlib import import_module

from rehabflow.figures.canvas import Canvas
from rehabflow.pipeline.job import start_job
from rehabflow.tables import read_columns, read_named

start_job(snakemake.log[0], snakemake.params.stamp)
tables = read_named(snakemake.input)
columns = {name: meaning for table in tables for name, meaning in read_columns(snakemake.input[table]).items()}
canvas = Canvas(snakemake.output.folder, snakemake.params.context, columns, snakemake.input.arrays)
import_module(snakemake.params.module).draw(tables, canvas)
canvas.close()
