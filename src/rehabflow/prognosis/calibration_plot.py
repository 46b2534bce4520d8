"""Real against predicted gains in another cohort, with a panel for each outcome and model."""

from pathlib import Path

import matplotlib
import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from rehabflow.core.files import atomic
from rehabflow.core.language import say
from rehabflow.drawing.canvas import BLUE, GREY, STYLE, VERMILION, opacity, panels
from rehabflow.prognosis.scores import accuracy
from rehabflow.prognosis.settings import MODEL_LABELS


def calibration_figure(predictions: pd.DataFrame, simulated: bool) -> Figure:
    groups = predictions.groupby(["outcome", "model"], sort=False)
    figure, axes = panels(groups.ngroups, 4, 1.7)
    for axis, ((outcome, model), rows) in zip(axes, groups, strict=True):
        ends = np.array([rows.predicted.min(), rows.predicted.max()])
        both = np.array([min(ends[0], rows.gain.min()), max(ends[1], rows.gain.max())])
        axis.plot(both, both, color=GREY, linewidth=0.8)
        axis.plot(rows.predicted, rows.gain, "o", color=BLUE, alpha=opacity(len(rows)), markeredgewidth=0)
        if slope := accuracy(rows).get("calibration_slope"):
            axis.plot(ends, rows.gain.mean() + slope * (ends - rows.predicted.mean()), color=VERMILION)
        axis.set_title(say("{scale}\n{model} (n = {n})", scale=outcome, model=say(MODEL_LABELS[model]), n=len(rows)))
    title = say("Calibration in new patients")
    figure.suptitle(say("{title} (simulated data)", title=title) if simulated else title)
    figure.supxlabel(say("Predicted gain (points). Grey is a perfect prediction, and red the fitted line."))
    figure.supylabel(say("Real gain (points)"))
    return figure


def save_calibration(predictions: pd.DataFrame, simulated: bool, path: Path) -> None:
    with matplotlib.rc_context(STYLE), atomic(path) as scratch:  # type: ignore[arg-type]
        calibration_figure(predictions, simulated).savefig(scratch)
