"""Reading a row of the table of treatment effects."""

from typing import Any

import pandas as pd


def control_in(effect: Any) -> str:
    """What a row of the effects compares its arm with."""
    return effect.term.removeprefix(f"{effect.arm} - ")


def deciding_p(effect: Any) -> float:
    """Corrected over the arms, where there are any."""
    return effect.p if pd.isna(effect.p_corrected) else effect.p_corrected
