"""The columns of the table of a laboratory's own measures."""

from rehabflow.core.columns import Column
from rehabflow.stats.halves import HALVES_COLUMNS, HALVES_TABLE

PARTS = {"table": ["participant_id", "session", "measure", "value", "n_trials"], "halves": HALVES_TABLE}
PLUGIN_COLUMNS: dict[str, Column] = {
    **HALVES_COLUMNS,
    "measure": ("The function's name", None),
    "value": ("What it gave for the session's clean trials", "as in measure_list.tsv"),
}
