"""How well each decoder does, what it relies on, and how it would run live."""

import numpy as np
import pandas as pd

from rehabflow.drawing.canvas import (
    BLUE,
    GREY,
    ORANGE,
    PALE,
    PALETTE,
    VERMILION,
    Canvas,
    Tables,
    boxes,
    grid,
    pages,
    panels,
)
from rehabflow.drawing.head import scalp_map

CONTRAST_LABELS = {
    "task_vs_rest": "task against rest",
    "left_vs_right": "left against right",
    "all_classes": "all classes",
}
PER_PAGE = 12
TRACE_S = 120
STATES = {"task": ORANGE, "rest": GREY, "right": VERMILION, "left": BLUE}


def draw(tables: Tables, canvas: Canvas) -> None:
    for contrast, scores in tables["decoding"].groupby("contrast"):
        own = {name: table[table.contrast == contrast] for name, table in tables.items() if "contrast" in table}
        scheme = next(
            name for name in ("runs", "previous_session", "shuffled") if name in {*scores.scheme[scores.averaged]}
        )
        _accuracy(scores[scores.averaged], contrast, canvas)
        _errors(
            own["decoding_confusion"].query("scheme == @scheme"),
            own["decoding_roc"].query("scheme == @scheme"),
            contrast,
            scheme,
            canvas,
        )
        _patterns(own["decoding_patterns"], contrast, canvas)
    _replay(tables["decoding_replay_trace"], canvas)


def _accuracy(scores: pd.DataFrame, contrast: str, canvas: Canvas) -> None:
    figure, axes = panels(scores.scheme.nunique(), 2, 2.6, sharey=True)
    for axis, (scheme, own) in zip(axes, scores.groupby("scheme", sort=False), strict=True):
        people = 100 * own.groupby(["decoder", "participant_id"]).accuracy.mean()
        names = list(own.decoder.unique())
        boxes(axis, [people[name] for name in names], [name.replace("_", "\n") for name in names])
        axis.axhline(100 * own.chance_limit.median(), color=VERMILION, linestyle="--", linewidth=0.8)
        axis.set(title=f"Scheme: {scheme}", ylabel="Accuracy (%)", ylim=(0, 102))
    caption = (
        "Each point is a participant's held-out accuracy, averaged over sessions. The dashed line is a typical"
        " session's chance limit."
    )
    canvas.save(figure, f"accuracy_{contrast}", f"Decoding {CONTRAST_LABELS[contrast]}", caption, scores)


def _errors(confusion: pd.DataFrame, curves: pd.DataFrame, contrast: str, scheme: str, canvas: Canvas) -> None:
    totals = confusion.groupby(["decoder", "truth", "predicted"]).n_windows.sum()
    names = sorted({*confusion.truth, *confusion.predicted})
    figure, axes = panels(confusion.decoder.nunique(), 4 if len(names) < 3 else 3, 1.6 if len(names) < 3 else 2)
    for axis, decoder in zip(axes, confusion.decoder.unique(), strict=True):
        counts = totals[decoder].unstack().reindex(index=names, columns=names).fillna(0)
        shares = 100 * counts.div(counts.sum(axis=1), axis=0).to_numpy()
        axis.imshow(shares, cmap="Blues", vmin=0, vmax=100)
        for (row, column), share in np.ndenumerate(shares):
            axis.text(column, row, f"{share:.0f}%", ha="center", va="center", color="white" if share > 60 else "black")
        axis.set_xticks(range(len(names)), names)
        axis.set_yticks(range(len(names)), names)
        axis.set(title=decoder, xlabel="Predicted")
    figure.supylabel("True")
    caption = f"Held-out windows of all participants (scheme {scheme}), as a share of each true class."
    canvas.save(
        figure, f"confusion_{contrast}", f"Confusions: {CONTRAST_LABELS[contrast]}", caption, totals.reset_index()
    )

    figure, ((axis,),) = grid(1, 1, 3.2, 4.2)
    axis.plot([0, 1], [0, 1], color=PALE, label="chance")
    for index, (decoder, curve) in enumerate(curves.groupby("decoder")):
        axis.plot(
            curve.false_positive_rate,
            curve.true_positive_rate,
            ["-", "--", ":"][index % 3],
            color=PALETTE[index],
            label=decoder,
        )
    axis.set(xlabel="False positive rate (0 to 1)", ylabel="True positive rate (0 to 1)", aspect="equal")
    axis.legend(loc="lower right")
    caption = (
        f"ROC curves of each class against the rest (scheme {scheme}), averaged over classes, folds and participants."
    )
    canvas.save(figure, f"roc_{contrast}", f"ROC: {CONTRAST_LABELS[contrast]}", caption, curves)


def _last_sessions(table: pd.DataFrame) -> pd.DataFrame:
    return table[table.session == table.groupby("participant_id").session.transform("last")]


def _patterns(patterns: pd.DataFrame, contrast: str, canvas: Canvas) -> None:
    patterns = _last_sessions(patterns[patterns.component <= 2])
    for suffix, people in pages(sorted(patterns.participant_id.unique()), PER_PAGE):
        shown = patterns[patterns.participant_id.isin(people)]
        groups = shown.groupby(["participant_id", "component"])
        figure, axes = panels(len(groups), 6, 1.15)
        for axis, ((person, component), own) in zip(axes, groups, strict=True):
            sides = ("AH", "UH") if own.place.str.endswith(("_AH", "_UH")).any() else ("L", "R")
            image = scalp_map(axis, dict(zip(own.place, own.weight, strict=True)), 1, sides=sides)
            axis.set_title(f"{person}: {component:g}")
        figure.colorbar(image, ax=axes, shrink=0.6, label="Pattern (relative)")
        caption = (
            "The first two CSP patterns of each participant's last session. A decoder that reads the motor cortex peaks"
            " at the central sites; one that peaks at the rim may be reading muscle."
        )
        canvas.save(
            figure, f"patterns_{contrast}{suffix}", f"CSP patterns: {CONTRAST_LABELS[contrast]}", caption, shown
        )


def _replay(traces: pd.DataFrame, canvas: Canvas) -> None:
    traces = _last_sessions(traces[traces.contrast == traces.groupby("participant_id").contrast.transform("max")])
    traces = traces[traces.time_s <= traces.groupby("participant_id").time_s.transform("min") + TRACE_S]
    for suffix, people in pages(sorted(traces.participant_id.unique()), PER_PAGE):
        figure, axes = grid(len(people), 1, 0.65 if len(people) > 3 else 1.1)
        for axis, person in zip(axes[:, 0], people, strict=True):
            own = traces[traces.participant_id == person]
            for state, colour in [pair for pair in STATES.items() if pair[0] in {*traces.state}]:
                axis.fill_between(
                    own.time_s,
                    0,
                    1,
                    where=own.state == state,
                    color=colour,
                    alpha=0.25,
                    linewidth=0,
                    label=f"cued {state}",
                )
            axis.plot(own.time_s, own.p_task, color=BLUE, linewidth=0.7, label="decoder")
            axis.set(ylabel=person, ylim=(0, 1), yticks=[0, 1])
        figure.supylabel("Probability of the task, or of right")
        axis.set_xlabel("Time in the run (s)")
        figure.legend(*axis.get_legend_handles_labels(), loc="outside lower center", ncols=3)
        caption = (
            f"The first {TRACE_S} s of a held-out run from each participant's last session, replayed with causal"
            " filters."
        )
        canvas.save(figure, f"replay{suffix}", "Causal replay", caption, traces[traces.participant_id.isin(people)])
