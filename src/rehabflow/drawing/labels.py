"""Labels that give way: each takes the first free one of its places, or is left out."""

from collections.abc import Sequence
from typing import Any

from matplotlib.figure import Figure

AROUND = [(9, 4), (-9, 4), (9, -5), (-9, -5), (0, 9), (0, -10)]  # offsets in points


def label_if_room(
    axis: Any,
    text: str,
    at: tuple[float, float],
    offsets: Sequence[tuple[int, int]] = AROUND,
    coordinates: Any = "data",
) -> None:
    look = {"textcoords": "offset points", "ha": "center", "va": "center", "fontsize": 6, "annotation_clip": False}
    axis.annotate(text, at, offsets[0], coordinates, **look).offsets = offsets


def settle_labels(figure: Figure) -> None:
    """Once the figure is complete, and before it is saved."""
    labels: list[Any] = [text for axis in figure.axes for text in axis.texts if hasattr(text, "offsets")]
    if not labels:
        return
    figure.draw_without_rendering()
    figure.set_layout_engine("none")
    fixed = [text for axis in figure.axes for text in (axis.title, *axis.get_xticklabels(), *axis.get_yticklabels())]
    taken = [text.get_window_extent() for text in fixed if text.get_text()]
    for label in labels:
        for offset in label.offsets:
            label.set_position(offset)
            box = label.get_window_extent().padded(1)
            if not box.count_overlaps(taken) and box.x0 > 0 and box.x1 < figure.bbox.x1:
                taken.append(box)
                break
        else:
            label.remove()
