"""Trials kept and dropped."""

from rehabflow.drawing.canvas import BLUE, PALE, VERMILION, Canvas, Tables, grid, pages

PER_PAGE = 10
FAR = 8


def draw(tables: Tables, canvas: Canvas) -> None:
    trials = tables["trials"]
    for suffix, people in pages(sorted(trials.participant_id.unique()), PER_PAGE):
        figure, axes = grid(len(people), 1, 0.72 if len(people) > 3 else 1.1, sharey=True)
        for axis, person in zip(axes[:, 0], people, strict=True):
            own = trials[trials.participant_id == person].reset_index(drop=True)
            distance = (own.distance / own.groupby("session").distance.transform("median")).clip(upper=FAR)
            axis.plot(distance[own.kept], ".", color=BLUE, markersize=2.5, label="kept")
            axis.plot(distance[~own.kept], "x", color=VERMILION, markersize=3.5, label="dropped")
            spans = own.reset_index().groupby("session", sort=False)["index"].agg(["min", "mean"])
            for start in spans["min"].iloc[1:]:
                axis.axvline(start - 0.5, color=PALE, linewidth=0.6)
            axis.set_xticks(spans["mean"], spans.index, fontsize=6)
            axis.tick_params(axis="x", length=0)
            axis.set(ylabel=person, ylim=(0, FAR * 1.1), xlim=(-1, len(own)))
        figure.legend(*axis.get_legend_handles_labels(), loc="outside lower center", ncols=2)
        figure.supylabel("Distance (× the session's median)")
        caption = (
            "Every trial in recorded order, by session. Height is the distance of its ERD/ERS from the session's"
            f" median, drawn up to {FAR} times the typical distance. A kept trial that stands high suggests an artefact"
            " for bad_trials."
        )
        canvas.save(
            figure, f"trials{suffix}", "Trials kept and dropped", caption, trials[trials.participant_id.isin(people)]
        )
