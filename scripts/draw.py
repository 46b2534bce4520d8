"""One family of figures."""

from importlib import import_module

from rehabflow.figures.canvas import Canvas
from rehabflow.pipeline.job import start_job
from rehabflow.tables import read_named, read_named_columns

start_job(snakemake.log[0], snakemake.params.stamp)
tables = read_named(snakemake.input)
columns = read_named_columns(snakemake.input)
canvas = Canvas(snakemake.output.folder, snakemake.params.context, columns, snakemake.input.arrays)
import_module(snakemake.params.module).draw(tables, canvas)
canvas.close()
