"""The transfer decoder, and every decoder's scores."""

from rehabflow.core.arrays import read_arrays
from rehabflow.decoding.cohort import stored_examples, transfer_predictions
from rehabflow.decoding.columns import KEYS, decoding_columns
from rehabflow.decoding.scores import confusions, roc_curves, score_sessions, unlike_sessions
from rehabflow.tables import gather_tables, read_tables, stack, write_notes, write_table

params, output = snakemake.params, snakemake.output
paths = snakemake.input.arrays if "transfer" in params.settings.decoders else []
everyone = [examples for path in paths for examples in stored_examples(read_arrays(path))]
transferred, notes = transfer_predictions(everyone, params.settings, params.seed)
predictions = stack([read_tables(snakemake.input.predictions), *transferred])
write_table(predictions, output.predictions, decoding_columns(params.tasks))
scores = score_sessions(predictions).assign(screened=params.settings.screens)
write_table(scores, output.scores, decoding_columns(params.tasks))
alike = predictions.merge(scores.loc[scores.averaged.astype(bool), KEYS])
for name, summarise in [("confusion", confusions), ("roc", roc_curves)]:
    write_table(summarise(alike), output[name], decoding_columns(params.tasks))
for name in ("counts", "spectra", "patterns", "replay", "replay_trace"):
    gather_tables(snakemake.input[name], output[name])
write_notes(notes + unlike_sessions(scores), output.notes)
