"""Trends against days since stroke (thesis Figures 8 and 10)."""

from typing import Any

import pandas as pd
from matplotlib.lines import Line2D

from rehabflow.core.feature_names import feature_label, feature_order, is_published, parse_feature
from rehabflow.drawing.canvas import GREY, VERMILION, Canvas, Tables, opacity, panels
from rehabflow.drawing.labels import label_if_room

NAMED_UP_TO = 12


def draw(tables: Tables, canvas: Canvas) -> None:
    if tables["slopes"].empty:
        return
    course = tables["therapy"].merge(tables["slopes"][["participant_id", "feature", "slope", "intercept", "p"]])
    names = sorted(filter(is_published, course.feature.unique()), key=feature_order)
    groups = {
        ("erd", "ERD/ERS at the central sites over therapy"): [
            name for name in names if parse_feature(name).sites in [("C_AH",), ("C_UH",)]
        ],
        ("bci_accuracy", "BCI accuracy over therapy"): [name for name in names if name == "bci_accuracy"],
    }
    for (name, title), features in groups.items():
        if not features:
            continue
        figure, axes = panels(len(features), 2, 2.2, sharex=True, sharey=True)
        for axis, feature in zip(axes, features, strict=True):
            _trends(axis, course[course.feature == feature], canvas.setting("association.alpha"))
            axis.set(
                title=feature_label(feature),
                xlabel="Time since stroke (days)",
                ylabel="Accuracy (%)" if name == "bci_accuracy" else "ERD/ERS (%)",
            )
            axis.label_outer()
        keys = [
            Line2D([], [], color=VERMILION, label=f"Spearman p < {canvas.setting('association.alpha'):g}"),
            Line2D([], [], color=GREY, linestyle="--", label="not significant"),
        ]
        figure.legend(handles=keys, loc="outside lower center", ncols=2)
        caption = "Each participant's therapy sessions, and the least-squares line whose slope enters the slope matrix."
        canvas.save(figure, f"slopes_{name}", title, caption, course[course.feature.isin(features)])


def _trends(axis: Any, course: pd.DataFrame, alpha: float) -> None:
    count = course.participant_id.nunique()
    for person, own in course.groupby("participant_id"):
        significant = own.p.iloc[0] < alpha
        look = {"color": VERMILION if significant else GREY, "alpha": opacity(count)}
        fitted = own.intercept + own.slope * own.days_since_stroke
        axis.plot(own.days_since_stroke, own.value, ".", markersize=3, **look)
        axis.plot(own.days_since_stroke, fitted, "-" if significant else "--", **look)
        if count <= NAMED_UP_TO:
            label_if_room(axis, person, (own.days_since_stroke.iloc[-1], fitted.iloc[-1]))
