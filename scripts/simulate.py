"""The simulated recordings of one participant."""

from rehabflow.pipeline.job import start_log
from rehabflow.simulate.recovery import write_participant

start_log(snakemake.log[0])
params = snakemake.params
write_participant(params.runs, params.affected, params.planted, params.settings.size, params.seed)
