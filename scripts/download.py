"""One participant's public recordings."""

from rehabflow.io.download import fetch_runs
from rehabflow.pipeline.job import start_job

start_job(snakemake.log[0], snakemake.params.stamp)
fetch_runs(snakemake.params.runs, snakemake.params.copies)
