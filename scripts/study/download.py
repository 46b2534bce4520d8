"""One participant's public recordings."""

from rehabflow.io.download import fetch_runs

fetch_runs(snakemake.params.runs, snakemake.params.copies)
