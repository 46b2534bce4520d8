"""Every step's notes, as the exclusions and the warnings."""

import pandas as pd

from rehabflow.core.notes import Note
from rehabflow.tables import read_table, stack, write_table

of_sheets = pd.DataFrame(snakemake.params.sheet_notes, columns=list(Note._fields))
notes = stack([of_sheets, *map(read_table, snakemake.input.notes)]).drop_duplicates()
write_table(notes[notes.kind != "warning"], snakemake.output.exclusions)
write_table(notes[notes.kind == "warning"].drop(columns="kind"), snakemake.output.warnings)
