"""Every step's notes, as the exclusions, the warnings, and the reviewer's verdicts that were applied."""

from rehabflow.tables import notes_table, read_table, stack, write_table

of_sheets = notes_table(snakemake.params.sheet_notes)
notes = stack([of_sheets, *map(read_table, snakemake.input.notes)]).drop_duplicates()
write_table(notes[~notes.kind.isin(["warning", "review"])], snakemake.output.exclusions)
write_table(notes[notes.kind == "warning"].drop(columns="kind"), snakemake.output.warnings)
write_table(notes[notes.kind == "review"].drop(columns="kind"), snakemake.output.reviewed)
