"""The tDCS tables of the cohort, and the tests across people."""

from rehabflow.tables import gather_parts, write_table
from rehabflow.tdcs.cohort import dose_tests, ers_group_tests
from rehabflow.tdcs.columns import TDCS_COLUMNS

tables = gather_parts(snakemake.input, snakemake.output)
write_table(dose_tests(tables["gains"], snakemake.params.settings.alpha), snakemake.output.doses, TDCS_COLUMNS)
write_table(ers_group_tests(tables["ers"]), snakemake.output.ers_group, TDCS_COLUMNS)
