"""One participant's public recordings."""

from rehabflow.io.download import fetch_runs
from rehabflow.pipeline.job import start_log

start_log(snakemake.log[0])
fetch_runs(snakemake.params.runs, snakemake.params.copies)
