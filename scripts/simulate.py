"""The simulated recordings of one participant."""

from rehabflow.pipeline.job import start_job
from rehabflow.simulate.dyskinesia import write_surgeries
from rehabflow.simulate.recovery import write_participant
from rehabflow.simulate.training import write_training

start_job(snakemake.log[0], snakemake.params.stamp)
params = snakemake.params
if params.settings.design == "recovery":
    write_participant(params.runs, params.affected, params.planted, params.settings.size, params.seed)
elif params.settings.design == "dyskinesia":
    write_surgeries(params.runs, params.planted, params.seed)
else:
    write_training(params.settings.design, params.runs, params.planted, params.seed)
