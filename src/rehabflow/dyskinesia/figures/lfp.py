"""Field potentials OFF and ON: spectra, band changes, their topography, and their course in time."""

import numpy as np
import pandas as pd
from matplotlib.lines import Line2D

from rehabflow.core.arrays import read_arrays
from rehabflow.drawing.canvas import (
    BLUE,
    DIVERGING,
    GREY,
    ORANGE,
    PALE,
    VERMILION,
    Canvas,
    Tables,
    boxes,
    grid,
    pages,
    panels,
)
from rehabflow.tables import stack
from rehabflow.writing.numbers import p_text

RANGES_HZ = [(2, 100), (200, 400)]
SHOWN_BANDS = ("theta", "beta", "gamma_high")
SIDES = {"left": (BLUE, "o"), "right": (ORANGE, "s")}
PER_PAGE = 8
ENVELOPE_COLUMNS = {
    "envelope_db": ("Envelope of the band's power, over its median", "dB"),
    "in_event": ("Whether this is in an event", None),
}


def draw(tables: Tables, canvas: Canvas) -> None:
    power = tables["lfp_power"].dropna(subset="change")
    if power.empty:
        return
    bands = [band for band in SHOWN_BANDS if band in {*power.band}] or list(power.band.unique()[:3])
    _spectra(tables["lfp_spectra"], canvas)
    _changes(stack([power, tables["lfp_hfo_ratio"].dropna(subset="change").assign(band="hfo_ratio")]), canvas)
    if len(fits := tables["lfp_distance"][tables["lfp_distance"].band.isin(bands)]):
        _topography(power.merge(tables["lfp_contacts"]), fits, canvas)
    _courses(bands, canvas)


def _spectra(spectra: pd.DataFrame, canvas: Canvas) -> None:
    ranges = [span for span in RANGES_HZ if spectra.frequency_hz.between(*span).sum() > 1]
    decibels = 10 * np.log10(spectra[["off", "on"]].clip(lower=1e-30))
    table = decibels.groupby((2 * spectra.frequency_hz).round() / 2).mean().reset_index()
    figure, axes = panels(len(ranges), 2, 2.4)
    for axis, span in zip(axes, ranges, strict=True):
        own = table[table.frequency_hz.between(*span)]
        axis.plot(own.frequency_hz, own.off, color=BLUE, label="OFF")
        axis.plot(own.frequency_hz, own.on, "--", color=VERMILION, label="ON, with dyskinesia")
        floor = own[["off", "on"]].quantile(0.2).min()  # the notches would take up the whole axis
        axis.set(xlabel="Frequency (Hz)", ylabel="Power (dB re 1 µV²/Hz)", ylim=(floor - 6, None))
    axes[0].legend()
    columns = {state: (f"Mean spectral density {state.upper()}", "dB re 1 µV²/Hz") for state in ("off", "on")}
    canvas.save(
        figure,
        "spectra",
        "Mean spectra OFF and ON",
        "The mean over hemispheres, in decibels. The dips are the mains notches.",
        table,
        columns,
    )


def _changes(power: pd.DataFrame, canvas: Canvas) -> None:
    bands = list(power.band.unique())
    figure, ((axis,),) = grid(1, 1, 2.6)
    axis.axhline(0, color=PALE, zorder=0)
    boxes(axis, [100 * power.change[power.band == band] for band in bands], [band.replace("_", "\n") for band in bands])
    axis.set(xlabel="Band", ylabel="Change from OFF to ON (%)")
    canvas.save(
        figure,
        "band_changes",
        "Change in band power",
        "Each point is a hemisphere, with the median, quartiles and range.",
        power,
    )


def _topography(points: pd.DataFrame, fits: pd.DataFrame, canvas: Canvas) -> None:
    points = points[points.band.isin(fits.band)]
    figure, axes = panels(len(fits), 3, 2.2)
    for axis, fit in zip(axes, fits.itertuples(), strict=True):
        own = points[points.band == fit.band]
        for side, part in own.groupby("hemisphere"):
            axis.plot(part.distance_mm, 100 * part.change, SIDES[side][1], color=SIDES[side][0], label=side)
        ends_mm = np.array([own.distance_mm.min(), own.distance_mm.max()])
        axis.plot(ends_mm, 100 * (fit.intercept + fit.slope_per_mm * ends_mm), color=GREY)
        axis.set(
            title=f"{fit.band}\nr = {fit.r:.2f}, {p_text(fit.p)}",
            xlabel="Distance (mm)",
            ylabel="Change (%)",
        )
    figure.legend(*axis.get_legend_handles_labels(), loc="outside lower center", ncols=2)
    canvas.save(
        figure,
        "distance",
        "Change against distance to the sweet spot",
        "Subthalamic leads only. Each point is a hemisphere, and the line is the least-squares fit.",
        points,
    )

    figure, rows = grid(len(fits), 3, 1.7)
    planes = {"axial": ("x", "y"), "coronal": ("x", "z"), "sagittal": ("y", "z")}
    for row, band in zip(rows, fits.band, strict=True):
        own = points[points.band == band]
        limit = 100 * own.change.abs().max()
        for axis, (plane, (across, up)) in zip(row, planes.items(), strict=True):
            dots = axis.scatter(
                own[f"{across}_mm"],
                own[f"{up}_mm"],
                c=100 * own.change,
                s=22,
                cmap=DIVERGING,
                vmin=-limit,
                vmax=limit,
                edgecolors=GREY,
                linewidths=0.5,
            )
            spots = pd.DataFrame(list(canvas.setting("lfp.sweet_spot_mm").values()), columns=list("xyz"))
            axis.plot(spots[across], spots[up], "+", color="black", markersize=8)
            axis.set(title=f"{band}, {plane}", xlabel=f"{across} (mm)", ylabel=f"{up} (mm)")
        figure.colorbar(dots, ax=row, label="Change (%)")
    canvas.save(
        figure,
        "planes",
        "Contacts in three planes",
        "The midpoint of each pair of contacts in MNI space. Crosses are the motor sweet spots.",
        points,
    )


def _courses(bands: list[str], canvas: Canvas) -> None:
    stored = [arrays for arrays in map(read_arrays, canvas.arrays) if "marks_s" in arrays]
    for suffix, people in pages(stored, PER_PAGE):
        figure, axes = grid(len(people), len(bands), 0.9 if len(people) > 3 else 1.3)
        parts = []
        for row, own in zip(axes, people, strict=True):
            row[0].set_ylabel(str(own["participant_id"]))
            for axis, band in zip(row, bands, strict=True):
                for index, side in enumerate(side for side in SIDES if f"envelope/{side}/{band}" in own):
                    envelope, spans_s = own[f"envelope/{side}/{band}"], own[f"events/{side}/{band}"]
                    times_s, decibels = (
                        own["step_s"] * np.arange(len(envelope)),
                        10 * np.log10(envelope / np.median(envelope)),
                    )
                    axis.plot(times_s, decibels, color=SIDES[side][0], linewidth=0.3, alpha=0.8)
                    axis.hlines(
                        np.full(len(spans_s), 0.97 - 0.07 * index),
                        *spans_s.T,
                        SIDES[side][0],
                        linewidth=3,
                        transform=axis.get_xaxis_transform(),
                    )
                    inside = ((times_s[:, None] >= spans_s[:, 0]) & (times_s[:, None] < spans_s[:, 1])).any(axis=1)
                    who = {"participant_id": str(own["participant_id"]), "hemisphere": side, "band": band}
                    parts.append(
                        pd.DataFrame(
                            who
                            | {
                                "time_s": times_s,
                                "envelope_db": decibels.astype(float).round(2),
                                "in_event": inside,
                            }
                        )
                    )
                for mark_s, style in zip(own["marks_s"], ":-", strict=True):
                    axis.axvline(mark_s, color="black", linestyle=style, linewidth=0.8)
                axis.margins(y=0.2)
                axis.locator_params(nbins=3)
        for top, bottom, band in zip(axes[0], axes[-1], bands, strict=True):
            top.set_title(band)
            bottom.set_xlabel("Time (s)")
        figure.supylabel("Band power (dB over its median)")
        keys = [Line2D([], [], color=colour, label=side) for side, (colour, _) in SIDES.items()]
        keys += [
            Line2D([], [], color="black", linestyle=":", label="injection"),
            Line2D([], [], color="black", label="movement onset"),
        ]
        figure.legend(handles=keys, loc="outside lower center", ncols=4)
        caption = (
            "The envelope of each hemisphere's band power. Bars along the top are events. A percentile threshold yields"
            " events in any signal."
        )
        canvas.save(figure, f"time_course{suffix}", "Band power over time", caption, stack(parts), ENVELOPE_COLUMNS)
