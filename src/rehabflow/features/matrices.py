"""Feature matrices: a row for each participant, and a column for each feature."""

from collections.abc import Mapping, Sequence

import pandas as pd

from rehabflow.core.columns import Column
from rehabflow.core.feature_names import feature_label, feature_order, feature_unit, rest_feature
from rehabflow.core.language import listing
from rehabflow.core.notes import Note
from rehabflow.tables import stack

LONG = ["participant_id", "session", "feature", "value"]
MEP_FEATURES = {"amplitude_uv": "amplitude", "latency_ms": "latency", "area_uv_ms": "area", "present": "present"}
MEP_FEATURES |= {"status": "status", "persistence": "persistence", "amplitude_all_uv": "amplitude_all"}
MEANINGS = {
    "baseline": "at the first visit",
    "change": "at the last visit minus the first",
    "slope": "as a slope over therapy",
    "therapy": "as a mean over the therapy sessions",
}


def session_features(tables: Mapping[str, pd.DataFrame], erd_column: str) -> pd.DataFrame:
    """Every feature of every session, from whichever of erd, coherence, mep, rest and strength are given."""
    filled = {name: table for name, table in tables.items() if len(table)}
    parts = [pd.DataFrame(columns=LONG)]
    if (erd := filled.get("erd")) is not None:
        parts.append(erd.assign(feature="erd_" + erd.band + "_" + erd.site, value=erd[erd_column]))
    if erd is not None and "erd_db" in erd:
        parts.append(erd.assign(feature="erd_db_" + erd.band + "_" + erd.site, value=erd.erd_db))
        keys = ["participant_id", "session", "band"]
        central = erd[erd.site == "C_AH"].merge(erd[erd.site == "C_UH"], on=keys)
        parts.append(
            central.assign(feature="erd_laterality_" + central.band, value=central.erd_db_x - central.erd_db_y)
        )
    if (rest := filled.get("rest")) is not None:
        named = [rest_feature(row.measure, row.region, row.condition, row.value) for row in rest.itertuples()]
        parts.append(rest.assign(feature=[name for name, _ in named], value=[value for _, value in named]))
    if (pairs := filled.get("coherence")) is not None:
        parts.append(pairs.assign(feature="coh_" + pairs.band + "_" + pairs.pair, value=pairs.coherence))
    if (mep := filled.get("mep")) is not None:
        mep = mep.assign(status=mep.status.map({"positive": 1, "negative": 0}))
        for column, name in MEP_FEATURES.items():
            part = mep.assign(feature=f"mep_{name}_" + mep.role, value=mep[column].astype(float))
            parts.append(part[~part.feature.isin(["mep_present_UH", "mep_status_UH"])])
    if (force := filled.get("strength")) is not None:
        parts.append(force.assign(session=force.visit, feature=force.measure, value=force.force_kgf))
    return stack(part[LONG] for part in parts)


def measured_matrix(
    matrix: str, tables: Mapping[str, pd.DataFrame], visits: Sequence[str], erd_column: str
) -> pd.DataFrame:
    """Indexed by participant."""
    if matrix == "slope":
        slopes = tables.get("slopes", pd.DataFrame(columns=["participant_id", "feature", "slope"]))
        return slopes.pivot(index="participant_id", columns="feature", values="slope")
    long = session_features(tables, erd_column)
    if matrix == "therapy":
        return _therapy_means(long, tables)
    first, last = (
        long[long.session == visit].pivot(index="participant_id", columns="feature", values="value")
        for visit in (visits[0], visits[-1])
    )
    if matrix == "baseline":
        return first
    shared = first.columns.intersection(last.columns) if len(visits) > 1 else []
    return last[shared] - first[shared]


def _therapy_means(long: pd.DataFrame, tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    if "therapy" not in tables:
        return pd.DataFrame()
    sessions, course = tables["sessions"], tables["therapy"]
    measured = long.merge(sessions.loc[sessions.kind == "therapy", ["participant_id", "session"]])
    both = stack([measured, course.loc[course.feature == "bci_accuracy", LONG]]).astype({"value": float})
    return both.pivot_table(index="participant_id", columns="feature", values="value")


def feature_matrix(
    matrix: str, measured: pd.DataFrame, ready_made: Sequence[Mapping[str, object]], participants: Sequence[str]
) -> tuple[pd.DataFrame, list[Note]]:
    """Measured and ready-made features together. Where both give a value, the ready-made one stands, with a warning."""
    given = pd.DataFrame(ready_made).set_index("participant_id") if ready_made else pd.DataFrame()
    names = sorted({*measured.columns, *given.columns}, key=feature_order)
    given, measured = (frame.reindex(index=participants, columns=names).astype(float) for frame in (given, measured))
    notes = []
    for participant, replaced in (given.notna() & measured.notna()).iterrows():
        if replaced.any():
            reason = f"The ready-made value replaces the measured one for {listing(replaced.index[replaced], 8)}."
            notes.append(Note(str(participant), None, f"{matrix} features", reason, "warning"))
    return given.fillna(measured).rename_axis(index="participant_id", columns=None).reset_index(), notes


def feature_columns(names: Sequence[str], matrix: str) -> dict[str, Column]:
    return {
        name: (f"{feature_label(name)} {MEANINGS[matrix]}", feature_unit(name, matrix))
        for name in names
        if name != "participant_id"
    }
