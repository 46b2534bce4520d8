"""The prognosis of all outcomes together."""

from rehabflow.files import read_json
from rehabflow.pipeline.job import start_job
from rehabflow.prognosis.stored import write_models
from rehabflow.tables import gather_tables

start_job(snakemake.log[0], snakemake.params.stamp)
for name in ("scores", "predictions", "frequencies"):
    gather_tables(snakemake.input[name], snakemake.output[name])
outcomes = {name: stored for path in snakemake.input.models for name, stored in read_json(path).items()}
write_models(outcomes, snakemake.params.study, snakemake.output.models)
