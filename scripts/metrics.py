"""The study in a few numbers."""

from rehabflow.files import write_json
from rehabflow.pipeline.job import start_job
from rehabflow.report.metrics import study_metrics
from rehabflow.tables import read_named

start_job(snakemake.log[0], snakemake.params.stamp)
write_json(study_metrics(read_named(snakemake.input), snakemake.params.simulated), snakemake.output.metrics)
