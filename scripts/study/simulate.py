"""The simulated recordings of one participant."""

from rehabflow.simulate.participant import write_participant

params = snakemake.params
write_participant(params.runs, params.modules, params.affected, params.planted, params.size, params.seed)
