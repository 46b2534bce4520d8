"""The field-potential tables of the cohort, and its tests."""

from rehabflow.dyskinesia.cohort import band_tests, distance_tests
from rehabflow.dyskinesia.columns import LFP_COLUMNS
from rehabflow.tables import gather_parts, write_table

tables, output = gather_parts(snakemake.input, snakemake.output), snakemake.output
write_table(band_tests(tables["power"], tables["hfo_ratio"], snakemake.params.alpha), output.tests, LFP_COLUMNS)
write_table(distance_tests(tables["power"], tables["contacts"]), output.distance, LFP_COLUMNS)
