"""A page that links every study's report."""

from rehabflow.core.files import write_text
from rehabflow.report.page import render

write_text(render("index.html", studies=snakemake.params.studies), snakemake.output.page)
