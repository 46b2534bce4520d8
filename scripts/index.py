"""A page that links every study's report."""

from rehabflow.files import write_text
from rehabflow.pipeline.job import start_job
from rehabflow.report.page import render

start_job(snakemake.log[0], snakemake.params.stamp)
write_text(render("index.html", studies=snakemake.params.studies), snakemake.output.page)
