"""Explore, decode and replay one participant's sessions."""

from pathlib import Path

from rehabflow.core.arrays import write_arrays
from rehabflow.core.files import write_json
from rehabflow.decoding.columns import decoding_columns
from rehabflow.decoding.participant import ParticipantDecoding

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
