"""Explore, decode and replay one participant's sessions."""

from pathlib import Path

from rehabflow.arrays import write_arrays
from rehabflow.decoding.participant import ParticipantDecoding
from rehabflow.decoding.scores import decoding_columns
from rehabflow.files import write_json
from rehabflow.pipeline.job import start_job

start_job(snakemake.log[0], snakemake.params.stamp)
params, output = snakemake.params, snakemake.output
results = ParticipantDecoding(params.affected, params.eeg, params.settings, params.seed)
for runs in params.sessions:
    results.add_session(runs)
results.decode()
results.write(output, decoding_columns(params.eeg.events))
write_arrays(output.arrays, **results.arrays())
Path(output.decoders).mkdir(parents=True, exist_ok=True)
for name, decoder in results.exported.items():
    write_json(decoder, Path(output.decoders, f"{name}.json"), indent=None)
