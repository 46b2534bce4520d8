"""The electric field of each montage."""

from rehabflow.tables import write_table
from rehabflow.tdcs.columns import FIELD_COLUMNS
from rehabflow.tdcs.field import electrodes_in, field_tables
from rehabflow.tdcs.heads import from_bem, sphere

params = snakemake.params
names = electrodes_in(params.montages)
head = from_bem(names, *params.head) if params.head else sphere(names)
summary, points = field_tables(params.montages, head, params.settings)
write_table(summary, snakemake.output.summary, FIELD_COLUMNS)
write_table(points, snakemake.output.points, FIELD_COLUMNS)
