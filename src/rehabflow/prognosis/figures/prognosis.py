"""Predicted gains, errors and the features that the trees use (thesis Figures 14 to 19)."""

import pandas as pd

from rehabflow.drawing.canvas import BLUE, GREY, PALE, VERMILION, Canvas, Tables, boxes, grid, name_cells, opacity
from rehabflow.drawing.head import band_keys, bands_of, feature_map
from rehabflow.prognosis.settings import MODEL_LABELS

MAPPED = 10
MAX_BARS = 60


def draw(tables: Tables, canvas: Canvas) -> None:
    for outcome, predictions in tables["prognosis_predictions"].groupby("outcome", sort=False):
        _gains(outcome, predictions[predictions.model == "extra_trees"], canvas)
        _errors(outcome, predictions, canvas)
        _frequencies(outcome, tables["prognosis_frequencies"].query("outcome == @outcome"), canvas)


def _gains(outcome: str, predictions: pd.DataFrame, canvas: Canvas) -> None:
    figure, (axes,) = grid(1, 2, 2.8, sharex=True, sharey=True)
    cv, splits = (predictions[predictions.scheme == scheme] for scheme in ("cv", "splits"))
    axes[0].vlines(cv.gain, cv.low, cv.high, color=BLUE, alpha=0.4 * opacity(len(cv)), linewidth=0.8)
    for axis, own, title in zip(
        axes, [cv, splits], ["Each participant held out once", "Random splits, as in the thesis"], strict=True
    ):
        axis.axline((0, 0), slope=1, color=GREY, linewidth=0.8, zorder=0)
        axis.plot(own.gain, own.predicted, "o", color=BLUE, alpha=opacity(len(own)), markeredgewidth=0, markersize=4)
        axis.set(title=title, xlabel="Real gain (points)")
    axes[0].set_ylabel("Predicted gain (points)")
    caption = (
        f"The tree ensemble's predictions for participants that it was not fitted on. Bars are {cv.level.min():.0%}"
        " conformal intervals, and the line is a perfect prediction."
    )
    canvas.save(
        figure, f"gains_{outcome}", f"Real and predicted gain in {canvas.context.label(outcome)}", caption, predictions
    )


def _errors(outcome: str, predictions: pd.DataFrame, canvas: Canvas) -> None:
    mcid = canvas.context.scales[outcome].mcid
    figure, axes = grid(2, 2, 2.1, sharey="row", sharex="row")
    for (top, bottom), scheme, title in zip(
        axes.T, ["cv", "splits"], ["Each participant held out once", "Random splits, as in the thesis"], strict=True
    ):
        own = predictions[predictions.scheme == scheme]
        errors = {model: (group.gain - group.predicted).abs() for model, group in own.groupby("model", sort=False)}
        boxes(top, list(errors.values()), [MODEL_LABELS[model] for model in errors])
        top.tick_params(axis="x", labelsize=6, rotation=40, labelrotation_mode="xtick")
        top.set_title(title)
        trees = own[own.model == "extra_trees"]
        bottom.axhline(0, color=PALE, zorder=0)
        bottom.plot(
            trees.predicted, trees.gain - trees.predicted, "o", color=BLUE, alpha=opacity(len(trees)), markeredgewidth=0
        )
        bottom.set_xlabel("Tree ensemble's predicted gain (points)")
        for axis, level in [(top, mcid), (bottom, mcid), (bottom, -mcid)] if mcid else []:
            axis.axhline(level, color=VERMILION, linestyle="--", linewidth=0.8)
    axes[0, 0].set_ylabel("Absolute error (points)")
    axes[1, 0].set_ylabel("Real − predicted (points)")
    caption = "Top: each model's held-out errors (median, quartiles, range). Bottom: the tree ensemble's residuals."
    caption += f" Dashed lines are the minimal clinically important difference, {mcid:g} points." if mcid else ""
    canvas.save(
        figure,
        f"errors_{outcome}",
        f"Errors in the predicted gain in {canvas.context.label(outcome)}",
        caption,
        predictions,
    )


def _frequencies(outcome: str, table: pd.DataFrame, canvas: Canvas) -> None:
    label, shown = canvas.context.label(outcome), table.head(MAX_BARS)
    figure, ((axis,),) = grid(1, 1, 0.115 * len(shown) + 0.8, 5.5)
    axis.barh(range(len(shown)), 100 * shown.split_share, color=BLUE)
    name_cells(axis, "y", list(map(canvas.context.catalogue.label, shown.feature)), 6.5)
    axis.set(xlabel="Share of the trees' splits (%)", ylim=(len(shown) - 0.4, -0.6))
    caution = "The trees split until every participant stands alone, so frequent use is not evidence of an effect."
    caption = (
        f"How often each feature (up to {MAX_BARS}) is chosen for a split, over the ensembles of the random splits."
        f" {caution}"
    )
    canvas.save(figure, f"frequencies_{outcome}", f"Features used to predict {label}", caption, table)

    if sum(bool(canvas.context.catalogue[name].sites) for name in table.feature) < 2 * MAPPED:
        return
    figure, (axes,) = grid(1, 2, 3.6)
    bands = bands_of(table.feature, canvas.context.catalogue)
    for axis, part, title in zip(axes, [table.head(MAPPED), table.tail(MAPPED)], ["most", "least"], strict=True):
        feature_map(
            axis,
            dict(zip(part.feature, part.split_share + 1e-12, strict=True)),
            bands,
            canvas.context.catalogue,
            table.split_share.max(),
        )
        axis.set_title(f"The {MAPPED} {title} used")
    figure.legend(handles=band_keys(bands), loc="outside lower center", ncols=4)
    caption = (
        "Width is the share of the splits, on one scale. A ring is ERD/ERS at a site and an edge is coherence; other"
        " features are named below the head. The affected"
        f" hemisphere (AH) is on the left. {caution}"
    )
    canvas.save(
        figure,
        f"frequency_maps_{outcome}",
        f"Where the features that predict {label} lie",
        caption,
        pd.concat([table.head(MAPPED), table.tail(MAPPED)]),
    )
