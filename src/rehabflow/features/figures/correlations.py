"""Spearman matrices (thesis Figures 12 and 13)."""

import numpy as np

from rehabflow.core.catalogue import MATRIX_LABELS
from rehabflow.core.language import say
from rehabflow.drawing.canvas import DIVERGING, GREY, Canvas, Tables, grid, name_cells


def draw(tables: Tables, canvas: Canvas) -> None:
    alpha, catalogue = canvas.setting("association.alpha"), canvas.context.catalogue
    for matrix, pairs in tables["correlations"].dropna(subset="rho").groupby("matrix"):
        names = catalogue.in_order({*pairs.feature, *pairs.other})
        first, second = (pairs[column].map(names.index).to_numpy(int) for column in ("feature", "other"))
        cells = np.full((len(names), len(names)), np.nan)
        cells[np.maximum(first, second), np.minimum(first, second)] = pairs.rho
        cells[np.minimum(first, second), np.maximum(first, second)] = pairs.rho.where(pairs.p < alpha)
        side_in = float(np.clip(3 + 0.08 * len(names), 4.2, 7))
        figure, ((axis,),) = grid(1, 1, side_in - 0.9, side_in)
        image = axis.imshow(cells, cmap=DIVERGING, vmin=-1, vmax=1, interpolation="nearest")
        axis.axline((0, 0), slope=1, color=GREY, linewidth=0.6)
        labels, size = [catalogue.label(name)[:32] for name in names], float(np.clip(280 / len(names), 2, 7))
        name_cells(axis, "x", labels, size)
        name_cells(axis, "y", labels, size)
        figure.colorbar(image, shrink=0.6, label=say("Spearman ρ"))
        caption = say(
            "Spearman correlations across participants. Below the diagonal are all pairs; above it, only those with p"
            " < {alpha:g}. These p-values are not corrected, so about {alpha:.0%} of unrelated pairs show there too.",
            alpha=alpha,
        )
        title = say("Correlations among {features}", features=say(MATRIX_LABELS[matrix]))
        canvas.save(figure, f"correlations_{matrix}", title, caption, pairs)
