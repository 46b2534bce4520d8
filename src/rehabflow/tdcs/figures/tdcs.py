"""Accuracy and ERS against dose."""

from typing import Any

import pandas as pd

from rehabflow.drawing.canvas import GREY, PALE, PALETTE, Canvas, Tables, grid, opacity, scatter

NAMED_UP_TO = 6


def draw(tables: Tables, canvas: Canvas) -> None:
    accuracy, ers = (
        tables[name].assign(protocol=tables[name].protocol.astype(object).fillna("all"))
        for name in ("tdcs_accuracy", "tdcs_ers")
    )
    doses = canvas.setting("tdcs").in_order(accuracy.condition)
    for number, ((protocol, task), own) in enumerate(accuracy.groupby(["protocol", "task"]), 1):
        subject = task if protocol == "all" else f"{task}, {protocol}"
        figure, (axes,) = grid(1, 2, 2.7, sharey=True)
        for axis, suffix, title in zip(
            axes, ["", "_thesis"], ["Frequencies chosen inside each split", "As published (optimistic)"], strict=True
        ):
            _lines(axis, own, f"accuracy{suffix}", f"sd{suffix}", doses)
            axis.axhline(50, color=GREY, linestyle=":", linewidth=0.8)
            axis.set(title=title, xlabel="Dose", ylabel="Accuracy (%)")
        _legend(figure, axis)
        caption = (
            "Imagery against rest for each participant: mean and SD over the splits. The splits reuse the same trials,"
            " so the bars understate the uncertainty."
        )
        canvas.save(figure, f"accuracy_{number:02d}", f"Accuracy against dose: {subject}", caption, own)

        own = ers[(ers.protocol == protocol) & (ers.task == task)]
        if own.empty:
            continue
        bands, channels = list(own.band.unique()), list(own.channel.unique())
        figure, axes = grid(len(bands), len(channels), 1.7, sharey="row")
        for (band, channel), cell in own.groupby(["band", "channel"]):
            axis = axes[bands.index(band), channels.index(channel)]
            _lines(axis, cell, "ers", "sd", doses)
            axis.axhline(0, color=PALE, zorder=0)
            axis.set(title=f"{band}, {channel}", xlabel="Dose")
        figure.supylabel("ERS against sham (ln ratio)")
        _legend(figure, axis)
        caption = (
            "Mean and SD over each participant's trials, after subtracting their mean under sham. Below 0 is a stronger"
            " desynchronisation."
        )
        canvas.save(figure, f"ers_{number:02d}", f"ERS against dose: {subject}", caption, own)


def _lines(axis: Any, table: pd.DataFrame, mean: str, spread: str, doses: list[str]) -> None:
    count = table.participant_id.nunique()
    for index, (person, own) in enumerate(table.groupby("participant_id")):
        values = own.groupby(own.condition.map(doses.index))[[mean, spread]].mean()
        look = (
            {"color": PALETTE[index], "marker": "osD^v<"[index], "label": person}
            if count <= NAMED_UP_TO
            else {"color": GREY, "alpha": opacity(count) / 2, "marker": "o"}
        )
        axis.errorbar(
            values.index + scatter(count)[index], values[mean], values[spread], linewidth=0.9, elinewidth=0.5, **look
        )
    axis.set_xticks(range(len(doses)), doses)


def _legend(figure: Any, axis: Any) -> None:
    handles, labels = axis.get_legend_handles_labels()
    if handles:
        figure.legend(handles, labels, loc="outside lower center", ncols=NAMED_UP_TO)
