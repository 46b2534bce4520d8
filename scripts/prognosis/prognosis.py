"""The prognosis of all outcomes together."""

from rehabflow.core.files import read_json
from rehabflow.prognosis.stored import write_models
from rehabflow.tables import gather_tables

for name in ("scores", "predictions", "frequencies", "strata"):
    gather_tables(snakemake.input[name], snakemake.output[name])
outcomes = {name: stored for path in snakemake.input.models for name, stored in read_json(path).items()}
write_models(outcomes, snakemake.params.study, snakemake.params.made_by, snakemake.output.models)
