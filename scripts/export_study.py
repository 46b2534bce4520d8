"""A study folder for reviewers, without signals, dates or paths."""

from pathlib import Path

from rehabflow.pipeline.job import start_job
from rehabflow.report.export import write_export
from rehabflow.tables import read_named, read_named_columns

start_job(snakemake.log[0], snakemake.params.stamp)
params = snakemake.params
write_export(
    read_named(snakemake.input),
    read_named_columns(snakemake.input),
    params.published,
    params.settings,
    Path(snakemake.output.folder),
)
