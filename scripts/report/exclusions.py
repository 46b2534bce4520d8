"""Every step's notes, as the exclusions, the warnings, and the reviewer's verdicts that were applied."""

import pandas as pd

from rehabflow.core.notes import Note
from rehabflow.tables import read_table, stack, write_table

of_sheets = pd.DataFrame(snakemake.params.sheet_notes, columns=list(Note._fields))
notes = stack([of_sheets, *map(read_table, snakemake.input.notes)]).drop_duplicates()
write_table(notes[~notes.kind.isin(["warning", "review"])], snakemake.output.exclusions)
write_table(notes[notes.kind == "warning"].drop(columns="kind"), snakemake.output.warnings)
write_table(notes[notes.kind == "review"].drop(columns="kind"), snakemake.output.reviewed)
