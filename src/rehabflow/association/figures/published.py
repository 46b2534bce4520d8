"""Printed coefficients against refitted ones."""

from rehabflow.drawing.canvas import BLUE, PALE, VERMILION, Canvas, Tables, panels


def draw(tables: Tables, canvas: Canvas) -> None:
    equations, terms = tables["published"].query("agreement != 'not_refitted'"), tables["published_terms"]
    if equations.empty:
        return
    figure, axes = panels(len(equations), 5, 1.25)
    for axis, row in zip(axes, equations.itertuples(), strict=True):
        own = terms[terms.equation == row.equation]
        axis.axline((0, 0), slope=1, color=PALE, zorder=0)
        axis.plot(
            own.published,
            own.coefficient,
            "o" if row.agreement == "agrees" else "s",
            color=BLUE if row.agreement == "agrees" else VERMILION,
        )
        axis.set_title(row.equation)
        axis.margins(0.12)
        axis.tick_params(labelsize=6)
    figure.supxlabel("Printed coefficient (points a unit)")
    figure.supylabel("Refitted coefficient (points a unit)")
    caption = (
        "Each point is one term of a published equation. Points on the grey line agree; squares mark an equation with a"
        " difference."
    )
    canvas.save(figure, "published", "Published equations, refitted", caption, terms)
