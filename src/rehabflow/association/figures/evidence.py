"""Each finding as a scatter plot, and each hypothesis across sites."""

from typing import Any

import numpy as np
import pandas as pd

from rehabflow.association.findings import drawn_findings, rows_of, subject
from rehabflow.drawing.canvas import BLUE, GREY, PALETTE, Canvas, Tables, grid, name_cells, opacity, wrapped
from rehabflow.writing.numbers import p_text

MARKERS = "os^Dv<"


def draw(tables: Tables, canvas: Canvas) -> None:
    for number, row in drawn_findings(tables["evidence"]):
        _scatter(f"finding_{number:02d}", row, rows_of(tables["evidence_points"], row), canvas)
        if row.kind == "hypothesis" and len(sites := rows_of(tables["evidence_sites"], row)):
            _forest(f"sites_{number:02d}", row, sites, canvas)


def _scatter(name: str, row: Any, points: pd.DataFrame, canvas: Canvas) -> None:
    figure, ((axis,),) = grid(1, 1, 2.5, 4.5)
    has_arms = 1 < points.arm.nunique() <= len(PALETTE) and points.arm.notna().all()
    arms = list(points.groupby("arm")) if has_arms else [(None, points)]
    handles = []
    for (_, own), colour, marker in zip(arms, PALETTE, MARKERS, strict=False):
        handles += axis.plot(
            own.value, own.gain, marker, color=colour, alpha=opacity(len(points)), markersize=5, markeredgewidth=0
        )
        if own.value.nunique() > 1 and len(own) > 2:
            ends = np.array([own.value.min(), own.value.max()])
            axis.plot(ends, np.polyval(np.polyfit(own.value, own.gain, 1), ends), color=colour, linewidth=0.8)
    if has_arms:
        figure.legend(handles, [str(arm) for arm, _ in arms], loc="outside lower center", ncols=3)
    measure = canvas.context.catalogue[row.name]
    unit = f" ({measure.said_unit(row.matrix)})" if measure.said_unit(row.matrix) and not measure.kind.formula else ""
    label = canvas.context.label(row.outcome)
    axis.set(
        xlabel=wrapped(f"{subject(row, canvas.context.catalogue)}{unit}", 60),
        ylabel=wrapped(f"Gain in {label} (points)", 40),
    )
    axis.set_title(
        f"r = {row.r:.2f}, n = {row.n:g}, {p_text(row.p_corrected, 'corrected p')}: {row.verdict.replace('_', ' ')}"
    )
    caption = "A point is a participant, and a line is a least-squares fit."
    if has_arms:
        caption += " Colours are the arms."
    caption += " r is a partial correlation with the gain's normal scores."
    title = "A declared hypothesis" if row.kind == "hypothesis" else "A feature named by the omnibus test"
    canvas.save(figure, name, title, caption, points)


def _forest(name: str, row: Any, sites: pd.DataFrame, canvas: Canvas) -> None:
    whole = pd.DataFrame([{"site": "all sites", "n": row.n, "r": row.r, "ci_low": row.ci_low, "ci_high": row.ci_high}])
    shown = pd.concat([sites[whole.columns], whole], ignore_index=True).astype(
        {"r": float, "ci_low": float, "ci_high": float}
    )
    figure, ((axis,),) = grid(1, 1, 0.22 * len(shown) + 0.5, 5.5)
    axis.axvline(0, color=GREY, linewidth=0.7)
    axis.hlines(shown.index, shown.ci_low, shown.ci_high, color=BLUE)
    axis.plot(shown.r[:-1], shown.index[:-1], "s", row.r, len(sites), "D", color=BLUE, markersize=5)
    labels = [f"{own.site} (n = {own.n:g}{', too few' if pd.isna(own.r) else ''})" for own in shown.itertuples()]
    name_cells(axis, "y", labels, 8)
    axis.set(xlim=(-1, 1), ylim=(len(shown) - 0.4, -0.6), xlabel="Correlation with the gain")
    title = f"Gain in {canvas.context.label(row.outcome)} against {subject(row, canvas.context.catalogue)}, by site"
    canvas.save(figure, name, title, "Each site by itself, and all together, with 95% intervals.", shown)
