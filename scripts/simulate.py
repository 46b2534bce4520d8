"""The simulated recordings of one participant."""

from rehabflow.pipeline.job import start_job
from rehabflow.simulate.recovery import write_participant

start_job(snakemake.log[0], snakemake.params.stamp)
params = snakemake.params
write_participant(params.runs, params.affected, params.planted, params.settings.size, params.seed)
