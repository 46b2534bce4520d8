"""The study in a few numbers."""

from rehabflow.core.files import write_json
from rehabflow.report.metrics import study_metrics
from rehabflow.tables import read_named

write_json(study_metrics(read_named(snakemake.input), snakemake.params.simulated), snakemake.output.metrics)
