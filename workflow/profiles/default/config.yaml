# For one computer. `make` and `rehabflow run` use it; plain `snakemake --cores 8` gives the same results.
cores: all
scheduler: greedy
