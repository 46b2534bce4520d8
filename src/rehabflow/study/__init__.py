"""A study folder's settings and sheets, read and validated. Imports nothing heavy: the Snakefile uses it."""
