"""Spearman matrices (thesis Figures 12 and 13)."""

import numpy as np

from rehabflow.core.feature_names import MATRIX_LABELS, feature_label, feature_order
from rehabflow.drawing.canvas import DIVERGING, GREY, Canvas, Tables, grid, name_cells


def draw(tables: Tables, canvas: Canvas) -> None:
    alpha = canvas.setting("association.alpha")
    for matrix, pairs in tables["correlations"].dropna(subset="rho").groupby("matrix"):
        names = sorted({*pairs.feature, *pairs.other}, key=feature_order)
        first, second = (pairs[column].map(names.index).to_numpy(int) for column in ("feature", "other"))
        cells = np.full((len(names), len(names)), np.nan)
        cells[np.maximum(first, second), np.minimum(first, second)] = pairs.rho
        cells[np.minimum(first, second), np.maximum(first, second)] = pairs.rho.where(pairs.p < alpha)
        side_in = float(np.clip(3 + 0.08 * len(names), 4.2, 7))
        figure, ((axis,),) = grid(1, 1, side_in - 0.9, side_in)
        image = axis.imshow(cells, cmap=DIVERGING, vmin=-1, vmax=1, interpolation="nearest")
        axis.axline((0, 0), slope=1, color=GREY, linewidth=0.6)
        labels, size = [feature_label(name)[:32] for name in names], float(np.clip(280 / len(names), 2, 7))
        name_cells(axis, "x", labels, size)
        name_cells(axis, "y", labels, size)
        figure.colorbar(image, shrink=0.6, label="Spearman ρ")
        caption = (
            "Spearman correlations across participants. Below the diagonal are all pairs; above it, only those with p"
            f" < {alpha:g}. These p-values are not corrected, so about {alpha:.0%} of"
            " unrelated pairs show there too."
        )
        canvas.save(figure, f"correlations_{matrix}", f"Correlations among {MATRIX_LABELS[matrix]}", caption, pairs)
