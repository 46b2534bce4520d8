"""A study folder for reviewers, without signals, dates or paths."""

from importlib import import_module
from pathlib import Path

from rehabflow.pipeline.export import write_export
from rehabflow.pipeline.origin import write_origin
from rehabflow.tables import read_named, read_named_columns

params = snakemake.params
tables, folder = read_named(snakemake.input), Path(snakemake.output.folder)
write_export(tables, read_named_columns(snakemake.input), params.published, params.settings, folder, params.days)
found = [
    entry for name in params.modules.values() for entry in import_module(name).circumstances(tables, params.settings)
]
write_origin(params.made_by, [*params.inherited, *found], folder)
