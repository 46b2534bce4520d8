"""Everything that was measured in each session, and what each measure is."""

from rehabflow.features.columns import MEASURE_COLUMNS, MEASURES_TABLE
from rehabflow.features.measures import measure_list, measures_table
from rehabflow.features.slopes import with_decoded_accuracy
from rehabflow.tables import read_named, write_notes, write_table

tables, params, output = read_named(snakemake.input), snakemake.params, snakemake.output
sources = []
if "decoding" in tables:
    tables["sessions"], sources = with_decoded_accuracy(tables["sessions"], tables["decoding"], params.decoder)
measures, notes = measures_table(tables, params.given, params.catalogue)
write_table(measures[MEASURES_TABLE], output.measures, MEASURE_COLUMNS, is_rounded=False)
write_table(measure_list(measures, params.catalogue), output.measure_list, MEASURE_COLUMNS)
write_notes(sources + notes, output.notes)
