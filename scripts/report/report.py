"""The study's report, and the record of what it was made from."""

from pathlib import Path

from rehabflow.core.files import write_json, write_text
from rehabflow.pipeline.provenance import signed
from rehabflow.report.page import render_report
from rehabflow.tables import read_named
from rehabflow.writing.blocks import Material

folders = {Path(folder).name: Path(folder) for folder in snakemake.input.figures}
material = Material(snakemake.wildcards.study, snakemake.params.settings, read_named(snakemake.input), folders)
record = signed(snakemake.params.provenance, snakemake.params.made_by)
write_json(record, snakemake.output.provenance)
write_text(render_report(material, list(snakemake.params.modules.values()), record), snakemake.output.page)
