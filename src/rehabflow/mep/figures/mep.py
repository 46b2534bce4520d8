"""Motor evoked potentials: their size across visits, and every sweep with its onset."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from rehabflow.core.arrays import read_arrays
from rehabflow.drawing.canvas import (
    PALE,
    PALETTE,
    ROLE_COLOURS,
    ROLE_LABELS,
    Canvas,
    Tables,
    boxes,
    grid,
    pages,
    shown_sessions,
)

MEASURES = {
    "persistence": "Persistence",
    "amplitude_all_uv": "All sweeps (µV)",
    "amplitude_uv": "MEPs alone (µV)",
    "latency_ms": "Latency (ms)",
}
PER_PAGE = 10
SCALED_FROM_MS = 8  # the pulse artefact may leave the axes


def draw(tables: Tables, canvas: Canvas) -> None:
    if len(tables["mep"]):
        _summary(tables["mep"], canvas)
    sweeps = tables["mep_sweeps"]
    stored = {str(arrays["participant_id"]): arrays for arrays in map(read_arrays, canvas.arrays)}
    sessions = [*(visit for visit in canvas.context.visits if visit in {*sweeps.session})]
    sessions += sorted({*sweeps.session} - {*sessions})
    colours = {session: PALETTE[index % len(PALETTE)] for index, session in enumerate(sessions)}
    roles = [role for role in ROLE_LABELS if role in {*sweeps.role}]
    for suffix, people in pages(sorted(sweeps.participant_id.unique()), PER_PAGE):
        figure, axes = grid(len(people), len(roles), 0.78 if len(people) > 3 else 1.4)
        for axis in axes[:-1].flat:
            axis.set_xticks([])
        for row, person in zip(axes, people, strict=True):
            own = sweeps[sweeps.participant_id == person].reset_index(drop=True)
            row[0].set_ylabel(f"{person}\n(µV)")
            for axis, role in zip(row, roles, strict=True):
                _sweeps(axis, own[(own.role == role) & own.main], stored[person], colours)
        for axis, bottom, role in zip(axes[0], axes[-1], roles, strict=True):
            axis.set_title(ROLE_LABELS[role].capitalize())
            bottom.set_xlabel("Time from the pulse (ms)")
        keys = [
            Line2D([], [], color=colour, label=label) for label, colour in [*colours.items(), ("not averaged", PALE)]
        ]
        figure.legend(handles=keys, loc="outside lower center", ncols=min(len(keys), 6))
        caption = (
            "Every sweep of each main block, without mains hum, by stimulated hemisphere. A black tick marks the"
            " latency of each"
            " MEP that was averaged."
        )
        canvas.save(figure, f"mep_sweeps{suffix}", "MEP sweeps", caption, sweeps[sweeps.participant_id.isin(people)])


def _sweeps(axis: Any, rows: pd.DataFrame, stored: dict[str, np.ndarray], colours: dict[str, str]) -> None:
    rows = rows.sort_values("kept", kind="stable")
    times_ms, traces = stored["times_ms"], stored["traces"][rows.index]
    lines = [np.column_stack([times_ms, trace]) for trace in traces]
    axis.add_collection(
        LineCollection(
            lines,
            colors=[colours[row.session] if row.kept else PALE for row in rows.itertuples()],
            linewidths=0.35,
            alpha=0.7,
        )
    )
    onsets = rows.latency_ms[rows.kept]
    axis.plot(onsets, np.zeros(len(onsets)), "|", color="black", markersize=6, markeredgewidth=0.6)
    limit = 1.1 * max(np.abs(np.nan_to_num(traces[:, times_ms > SCALED_FROM_MS])).max(initial=0), 50)
    axis.set(xlim=(times_ms[0], times_ms[-1]), ylim=(-limit, limit))
    if not len(onsets):
        axis.text(
            0.98,
            0.85,
            "no MEP" if len(rows) else "not recorded",
            transform=axis.transAxes,
            ha="right",
            va="center",
            fontsize=7,
        )


def _summary(mep: pd.DataFrame, canvas: Canvas) -> None:
    sessions = shown_sessions(mep.session, canvas.context.visits)
    roles = [role for role in ROLE_LABELS if role in {*mep.role}]
    figure, axes = grid(len(MEASURES), len(roles), 1.35, 6.5 if len(roles) > 1 else 4.2, sharex=True, sharey="row")
    for column, role in zip(axes.T, roles, strict=True):
        own = mep[mep.role == role]
        for axis, (measure, label) in zip(column, MEASURES.items(), strict=True):
            boxes(axis, [own[measure][own.session == session] for session in sessions], sessions, ROLE_COLOURS[role])
            axis.set_ylabel(label)
        column[0].set_title(ROLE_LABELS[role].capitalize())
        column[-1].set_xlabel("Visit")
    caption = (
        "Each participant's mean MEP, with the median, quartiles and range. A hemisphere with no MEP has an amplitude"
        " of 0."
    )
    canvas.save(figure, "mep", "MEPs across visits", caption, mep[mep.session.isin(sessions)])
