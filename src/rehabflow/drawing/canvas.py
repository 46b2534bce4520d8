"""One style for all figures, and how each is saved: PNG, PDF, its table and its caption."""

import math
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

import matplotlib
import numpy as np
import pandas as pd
from fontTools import subset
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

from rehabflow.core.columns import Column
from rehabflow.core.files import PathLike, atomic, write_json
from rehabflow.core.language import N_, say
from rehabflow.drawing.labels import settle_labels
from rehabflow.study.context import Context
from rehabflow.tables import write_table

# Okabe and Ito's palette, which every common form of colour blindness can tell apart.
BLUE, ORANGE, GREEN, VERMILION, SKY, PURPLE = "#0072B2", "#E69F00", "#009E73", "#D55E00", "#56B4E9", "#CC79A7"
GREY, PALE = "#666666", "#CCCCCC"
PALETTE = [BLUE, ORANGE, GREEN, VERMILION, SKY, PURPLE]
ROLE_COLOURS = {"AH": VERMILION, "UH": BLUE}
ROLE_LABELS = {"AH": N_("affected hemisphere"), "UH": N_("unaffected hemisphere")}
DIVERGING = "RdBu_r"
PAGE_WIDTH_IN = 6.5  # the text width of a letter or A4 page
LETTERS_PER_IN = 12
STYLE = {
    "font.size": 8,
    "axes.titlesize": 8,
    "figure.titlesize": 10,
    "figure.labelsize": 8,
    "legend.frameon": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.prop_cycle": cycler(color=PALETTE),
    "lines.linewidth": 1.1,
    "lines.markersize": 3.5,
    "text.parse_math": False,  # a $ in a user's label is a dollar sign
    "pdf.fonttype": 42,
    "savefig.dpi": 200,
}
# A PDF places each glyph itself, so its fonts need no layout tables. Trimming those took a third of a figure's time.
getattr(subset.Options, "_drop_tables_default", []).extend(["GDEF", "GPOS", "GSUB", "MATH"])
Tables = Mapping[str, pd.DataFrame]
T = TypeVar("T")


class Canvas:
    """The folder of one family of figures. `columns` explains the columns of the tables that they are drawn from."""

    def __init__(
        self, folder: PathLike, context: Context, columns: Mapping[str, Column], arrays: Sequence[PathLike] = ()
    ) -> None:
        self.folder, self.context, self.columns, self.arrays = Path(folder), context, columns, arrays
        self._captions: list[dict[str, str]] = []
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(STYLE)  # type: ignore[arg-type]

    def setting(self, name: str) -> Any:
        """One of those that the family names in its topic's declaration."""
        return self.context.chosen[name]

    def save(
        self,
        figure: Figure,
        name: str,
        title: str,
        caption: str,
        table: pd.DataFrame,
        columns: Mapping[str, Column] | None = None,
    ) -> None:
        if self.context.simulated:
            title = say("{title} (simulated data)", title=title)
            caption = " ".join([say("Simulated data."), caption])
        # Matplotlib's own wrapping reads text between dollar signs as mathematics.
        figure.suptitle(textwrap.fill(title, round(LETTERS_PER_IN * figure.get_figwidth())))
        settle_labels(figure)
        with atomic(self.folder / f"{name}.png") as scratch:
            figure.savefig(scratch, metadata={"Software": None})
        figure.set_layout_engine("none")
        with atomic(self.folder / f"{name}.pdf") as scratch:
            figure.savefig(scratch, metadata={"CreationDate": None, "Title": title})
        write_table(table, self.folder / f"{name}.tsv", {**self.columns, **(columns or {})})
        self._captions.append({"name": name, "title": title, "caption": caption})

    def close(self) -> None:
        write_json(self._captions, self.folder / "captions.json")


def grid(
    rows: int, columns: int, height_in: float, width_in: float = PAGE_WIDTH_IN, **shared: Any
) -> tuple[Figure, np.ndarray]:
    """A figure with rows x columns axes. `height_in` is one row's."""
    figure = Figure(figsize=(width_in, rows * height_in + 0.7), layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False, **shared)


def panels(count: int, per_row: int, height_in: float, **shared: Any) -> tuple[Figure, list[Any]]:
    """`count` axes, wrapped into rows."""
    columns = min(count, per_row)
    figure, axes = grid(
        math.ceil(count / columns), columns, height_in, max(PAGE_WIDTH_IN * columns / per_row, 4.5), **shared
    )
    for unused in axes.flat[count:]:
        unused.remove()
    for axis in axes.flat[max(count - columns, 0) : count]:
        axis.tick_params(labelbottom=True)
    for axis in axes.flat[:count] if per_row > 3 else []:
        axis.locator_params(nbins=3)
    return figure, list(axes.flat[:count])


def pages(items: Sequence[T], per_page: int) -> Iterator[tuple[str, Sequence[T]]]:
    """Items in groups that stay readable, each with a suffix for its file name."""
    for start in range(0, len(items), per_page):
        yield f"_{start // per_page + 1:02d}" if len(items) > per_page else "", items[start : start + per_page]


def boxes(axis: Any, groups: Sequence[Any], labels: Sequence[str], colour: str = SKY, points: bool = True) -> None:
    """Boxes at 0, 1, ... with the quartiles of the tables (hazen), whiskers to the extremes, and every value."""
    for position, group in enumerate(groups):
        values = pd.Series(group).dropna().to_numpy(float)
        if len(values):
            keys = ["whislo", "q1", "med", "q3", "whishi"]
            summary = dict(zip(keys, np.percentile(values, [0, 25, 50, 75, 100], method="hazen"), strict=True))
            looks = {
                "boxprops": {"facecolor": (colour, 0.35), "edgecolor": GREY},
                "medianprops": {"color": "black", "linewidth": 1.5},
            }
            axis.bxp(
                [summary], [position], widths=0.55, patch_artist=True, showfliers=False, manage_ticks=False, **looks
            )
            if points:
                axis.plot(
                    position + scatter(len(values)),
                    values,
                    "o",
                    color=GREY,
                    alpha=opacity(len(values)),
                    markersize=2.5,
                    markeredgewidth=0,
                    zorder=3,
                )
    axis.set_xticks(range(len(labels)), labels)
    axis.set_xlim(-0.6, len(labels) - 0.4)


def name_cells(axis: Any, direction: str, labels: Sequence[str], size: float) -> None:
    """Label the positions 0, 1, ... along x or y. Plain text draws several times faster than as many ticks."""
    getattr(axis, f"set_{direction}ticks")([])
    for position, label in enumerate(labels):
        if direction == "y":
            axis.text(-0.01, position, label, size=size, ha="right", va="center", transform=axis.get_yaxis_transform())
        else:
            look = {"size": size, "ha": "center", "va": "top", "rotation": 90}
            axis.text(position, -0.01, label, transform=axis.get_xaxis_transform(), **look)


def scatter(count: int) -> np.ndarray:
    """Sideways offsets that keep equal values apart, the same in every run."""
    return ((np.arange(count) * 0.618 + 0.5) % 1 - 0.5) * 0.3


def opacity(count: int) -> float:
    return float(np.clip(4 / np.sqrt(max(count, 1)), 0.2, 0.85))


def shown_sessions(sessions: pd.Series, visits: Sequence[str], limit: int = 4) -> list[str]:
    """The visits that were recorded; in a study with none, its commonest sessions."""
    return [visit for visit in visits if visit in {*sessions}] or sorted(sessions.value_counts().index[:limit])


def wrapped(text: str, letters: int) -> str:
    return textwrap.fill(text, letters)
