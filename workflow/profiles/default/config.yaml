# For one computer. `make` and `rehabflow run` use it; plain `snakemake --cores 8` gives the same results.
cores: all
scheduler: greedy
logger: rehabflow  # a progress bar in place of every job's details
