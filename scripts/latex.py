"""The model tables as LaTeX."""

from rehabflow.files import write_text
from rehabflow.pipeline.job import start_job
from rehabflow.report.latex import latex_tables
from rehabflow.tables import read_named

start_job(snakemake.log[0], snakemake.params.stamp)
for name, text in latex_tables(read_named(snakemake.input), snakemake.params.simulated).items():
    write_text(text, f"{snakemake.output.folder}/{name}.tex")
