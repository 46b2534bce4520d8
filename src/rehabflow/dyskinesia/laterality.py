"""The side on which movement starts, against the hemisphere that changes."""

import pandas as pd


def earliest_side(times_s: pd.Series, tie_s: float) -> str | None:
    """`times_s` is indexed by side. Both sides within `tie_s` of the earliest are `bilateral`."""
    sides = {*times_s.index[times_s <= times_s.min() + tie_s]}
    return "bilateral" if len(sides) > 1 else next(iter(sides), None)


def larger_side(changes: pd.Series, bilateral_share: float) -> str | None:
    """`bilateral` when both hemispheres change the same way, and the lesser by at least that share of the greater."""
    if changes.count() < 2:
        return None
    alike = changes.prod() > 0 and changes.abs().min() >= bilateral_share * changes.abs().max()
    return "bilateral" if alike else str(changes.abs().idxmax())


def relation(body_side: str, hemisphere: str | None) -> str | None:
    if hemisphere is None:
        return None
    return (
        "bilateral"
        if "bilateral" in (body_side, hemisphere)
        else "ipsilateral"
        if body_side == hemisphere
        else "contralateral"
    )
