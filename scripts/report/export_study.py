"""A study folder for reviewers, without signals, dates or paths."""

from pathlib import Path

from rehabflow.pipeline.export import write_export
from rehabflow.tables import read_named, read_named_columns

params = snakemake.params
write_export(
    read_named(snakemake.input),
    read_named_columns(snakemake.input),
    params.published,
    params.settings,
    Path(snakemake.output.folder),
)
