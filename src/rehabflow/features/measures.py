"""Everything that was measured in each session, as one table."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from rehabflow.core.catalogue import Catalogue
from rehabflow.core.feature_names import placeholders
from rehabflow.core.kinds import Kind
from rehabflow.core.notes import Note
from rehabflow.features import messages
from rehabflow.features.columns import MEASURE_LIST, MEASURES_TABLE
from rehabflow.tables import stack

SESSION = ["participant_id", "session"]
KEYS = [*SESSION, "measure"]
SHEET = "sessions"
SAME_VALUE = 0.01  # the share by which a value that was copied into a sheet may differ, since it is rounded there


def measures_table(
    tables: Mapping[str, pd.DataFrame], given: Sequence[Mapping[str, object]], catalogue: Catalogue
) -> tuple[pd.DataFrame, list[Note]]:
    """`given` are the sessions sheet's. A value is missing where it was sought and could not be had.

    Beside the columns of measures.tsv, each row has its `source`.
    """
    empty = pd.DataFrame(columns=[*MEASURES_TABLE, "source"])
    declared = [kind for kind in catalogue.kinds if not kind.formula and len(tables.get(kind.table, ()))]
    measured = stack([empty, *(_rows_of(kind, tables[kind.table]) for kind in declared)]).drop_duplicates(KEYS)
    from_sheet = pd.DataFrame(given, columns=MEASURES_TABLE).assign(source=SHEET)

    # Formulas come second, so that they read the sheet's value where there is one.
    known = stack([from_sheet, measured]).drop_duplicates(KEYS)
    measured = stack([measured, *(rows for kind in catalogue.kinds for rows in _derived(kind, known))])
    table = stack([from_sheet, measured]).drop_duplicates(KEYS).astype({"value": float})

    order = {name: place for place, name in enumerate(catalogue.in_order(table.measure.unique()))}
    table = table.assign(place=table.measure.map(order)).sort_values([*SESSION, "place"]).drop(columns="place")
    return table.reset_index(drop=True), _replacements(from_sheet, measured)


def _rows_of(kind: Kind, table: pd.DataFrame) -> pd.DataFrame:
    table = table if "session" in table else table.rename(columns={"visit": "session"})
    for column, cell in kind.only.items():
        table = table[table[column] == cell]
    if table.empty or (kind.is_a_score and kind.name not in table):
        return pd.DataFrame()
    values = kind.value(table) if callable(kind.value) else table[kind.value]
    parts = [] if kind.is_users else placeholders(kind.name)
    names = [kind.named(**row) for row in table[parts].to_dict("records")] if parts else kind.name
    rows = table[SESSION].assign(measure=names, value=values.astype(float), source=kind.table)
    is_a_sheet = kind.table in ("clinical", SHEET)  # whose empty cell was never sought
    return rows.dropna(subset="value") if is_a_sheet else rows


def _derived(kind: Kind, known: pd.DataFrame) -> list[pd.DataFrame]:
    if not kind.formula or known.empty:
        return []
    wide = known.pivot(index=SESSION, columns="measure", values="value").astype(float)
    has_table = wide.index.isin(pd.MultiIndex.from_frame(known.loc[known.source == kind.table, SESSION]))
    return [
        values[has_table | values.notna()].rename("value").reset_index().assign(measure=name, source=kind.table)
        for name, values in kind.formula(wide).items()
    ]


def _replacements(from_sheet: pd.DataFrame, measured: pd.DataFrame) -> list[Note]:
    if from_sheet.empty or measured.empty:
        return []
    both = from_sheet.merge(measured.dropna(subset="value"), on=KEYS, suffixes=("", "_measured"))
    differing = both[~np.isclose(both.value.astype(float), both.value_measured.astype(float), rtol=SAME_VALUE)]
    notes = []
    for row in differing.itertuples():
        reason = messages.SHEET_REPLACES(given=row.value, measured=row.value_measured)
        notes.append(Note(row.participant_id, row.session, row.measure, reason, "warning"))
    return notes


def measure_list(measures: pd.DataFrame, catalogue: Catalogue) -> pd.DataFrame:
    sources = measures.groupby("measure").source.unique()
    rows = []
    for name in catalogue.in_order(sources.index):
        measure = catalogue[name]
        family = None if measure.kind.is_a_score else measure.families[0]
        rows.append((name, catalogue.label(name), measure.kind.unit, family, "+".join(sorted(sources[name]))))
    return pd.DataFrame(rows, columns=MEASURE_LIST)


def in_matrix(measures: pd.DataFrame, matrix: str, catalogue: Catalogue) -> pd.DataFrame:
    """The rows that a matrix takes, with their measure as `feature`."""
    names = [name for name in measures.measure.unique() if catalogue[name].kind.enters(matrix)]
    return measures[measures.measure.isin(names)].rename(columns={"measure": "feature"}).astype({"value": float})
