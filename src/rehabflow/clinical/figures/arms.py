"""Each arm's course, the comparisons between arms, and the flow of participants."""

import textwrap

import numpy as np
import pandas as pd
from scipy import stats

from rehabflow.drawing.canvas import BLUE, GREY, PALE, PALETTE, VERMILION, Canvas, Tables, grid

MARKERS = "osD^v"
MAX_DRAWN_ARMS = 5


def draw(tables: Tables, canvas: Canvas) -> None:
    _flow(tables["flow"], canvas)
    effects = tables["trial_effects"]
    for scale, arms in tables["arms"].groupby("scale", sort=False):
        if arms.group.nunique() > 1 and arms.visit.nunique() > 1:
            _course(scale, arms, canvas)
        if len(compared := effects[(effects.scale == scale) & (effects.analysis == "mmrm")]):
            _effects(scale, compared, canvas)


def _course(scale: str, arms: pd.DataFrame, canvas: Canvas) -> None:
    visits, names, label = list(arms.visit.unique()), list(arms.group.unique()), canvas.context.label(scale)
    figure, (axes,) = grid(1, 2, 2.5 + 0.15 * (len(names) // 4))
    measures = [
        ("mean", "sd", "n", f"{label} (points)"),
        ("mean_change", "sd_change", "n_change", f"Change from {visits[0]} (points)"),
    ]
    for axis, (mean, sd, n, title) in zip(axes, measures, strict=True):
        keys = []
        for index, name in enumerate(names):
            own = arms[arms.group == name]
            places = own.visit.map(visits.index) + 0.3 * ((index + 0.5) / len(names) - 0.5)
            margin = stats.t.ppf(0.975, own[n] - 1) * own[sd] / np.sqrt(own[n])
            values = own[mean].mask((own.visit == visits[0]) & own[mean].isna(), 0)
            look = {"color": PALETTE[index % len(PALETTE)], "marker": MARKERS[index % len(MARKERS)], "elinewidth": 0.7}
            keys.append(axis.errorbar(places, values, margin.fillna(0), **look))
        axis.set_xticks(range(len(visits)), visits, rotation=45 * (len("".join(visits)) > 30))
        axis.set(xlabel="Visit", ylabel=textwrap.fill(title, 40))
    axes[1].axhline(0, color=PALE, zorder=0)
    figure.legend(keys, names, loc="outside lower center", ncols=min(len(names), 4))
    caption = "The mean of those who were scored at each visit, with its 95% confidence interval."
    canvas.save(figure, f"arms_{scale}", f"{label} in each arm", caption, arms)


def _effects(scale: str, effects: pd.DataFrame, canvas: Canvas) -> None:
    figure, ((axis,),) = grid(1, 1, 0.2 * len(effects) + 0.8, 5.5)
    rows, own = np.arange(len(effects)), canvas.context.scales[scale]
    axis.hlines(rows, effects.ci_low, effects.ci_high, color=BLUE)
    axis.plot(effects.estimate, rows, "o", color=BLUE)
    axis.axvline(0, color=GREY, linewidth=0.8)
    if own.mcid:
        axis.axvline(own.mcid * own.sign, color=VERMILION, linestyle="--", linewidth=0.8)
    axis.set_yticks(rows, [f"{row.term}, {row.visit}"[:45] for row in effects.itertuples()])
    axis.set(xlabel="Difference, adjusted for the first score (points)", ylim=(len(rows) - 0.4, -0.6))
    caption = "Each arm against the control, with its 95% confidence interval."
    if own.mcid:
        caption += " The dashed line is the minimal clinically important difference."
    canvas.save(figure, f"effects_{scale}", f"Effect on {canvas.context.label(scale)}", caption, effects)


def _flow(flow: pd.DataFrame, canvas: Canvas) -> None:
    names, steps = list(flow.group.unique()), list(flow.step.unique())
    counts = flow.pivot(index="step", columns="group", values="n").loc[steps, names]
    if len(names) > MAX_DRAWN_ARMS:
        counts = counts.sum(axis=1).to_frame(f"{len(names)} arms")
    figure, ((axis,),) = grid(1, 1, 0.55 * (len(steps) + 1), min(6.5, 2.4 + 1.2 * counts.shape[1]))
    box = {"boxstyle": "round,pad=0.4", "facecolor": "white", "edgecolor": GREY, "linewidth": 0.8}
    look = {"ha": "center", "va": "center", "bbox": box, "fontsize": 7}
    middle = (counts.shape[1] - 1) / 2
    if middle:
        axis.text(middle, -1, f"Enrolled\nn = {counts.iloc[0].sum():g}", **look)
    for column, (name, own) in enumerate(counts.items()):
        branch = [(middle, -1), (middle, -0.5), (column, -0.5)] if middle else []
        line = [*branch, (column, 0), (column, len(steps) - 1)]
        axis.plot(*zip(*line, strict=True), color=GREY, linewidth=0.8, zorder=0)
        for row, (step, n) in enumerate(own.items()):
            title = name if middle and not row else step
            lost = f" ({own.iloc[0] - n:g} not)" if n < own.iloc[0] else ""
            axis.text(column, row, f"{textwrap.shorten(str(title), 22, placeholder='…')}\nn = {n:g}{lost}", **look)
    axis.set(xlim=(-0.6, counts.shape[1] - 0.4), ylim=(len(steps) - 0.5, -1.5 if middle else -0.5))
    axis.set_axis_off()
    canvas.save(figure, "flow", "Flow of participants", "How many had the primary outcome at each visit.", flow)
