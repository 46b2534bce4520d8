"""What the workflow needs to plan and cache its jobs. Imports nothing heavy: the Snakefile uses it."""
