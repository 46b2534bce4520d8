"""The side on which movement starts, against the hemisphere that changes."""

import pandas as pd

FALLING_HZ = [(13, 35), (200, 300)]  # beta and slow HFO fall with the drug; every other band is expected to rise


def earliest_side(times_s: pd.Series, tie_s: float) -> str | None:
    """`times_s` is indexed by side. Both sides within `tie_s` of the earliest are `bilateral`."""
    sides = {*times_s.index[times_s <= times_s.min() + tie_s]}
    return "bilateral" if len(sides) > 1 else next(iter(sides), None)


def larger_side(changes: pd.Series, band_hz: tuple[float, float], bilateral_share: float) -> str | None:
    """The hemisphere that changes more in the band's expected direction; None where neither goes that way.

    `bilateral` when the lesser change is at least that share of the greater.
    """
    falls = any(low <= sum(band_hz) / 2 <= high for low, high in FALLING_HZ)
    expected = -changes if falls else changes
    if expected.count() < 2 or expected.max() <= 0:
        return None
    return "bilateral" if expected.min() >= bilateral_share * expected.max() else str(expected.idxmax())


def relation(body_side: str, hemisphere: str | None) -> str | None:
    if hemisphere is None:
        return None
    if "bilateral" in (body_side, hemisphere):
        return "bilateral"
    return "ipsilateral" if body_side == hemisphere else "contralateral"
