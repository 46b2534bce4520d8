"""Whether the arms differ in time since the stroke, which by itself makes the earlier patients gain more."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from rehabflow.clinical import messages
from rehabflow.clinical.adjustment import log_days
from rehabflow.core.notes import Note

MAX_DIFFERENCE_SD = 0.5
TIMED_SHARE = 0.8  # of the participants whose time must be known, to adjust for it


def differ_in_time(days: pd.Series, group: pd.Series, control: str) -> bool:
    """Whether any arm is over half a standard deviation from the control, in days or in their logarithm."""
    if days[group.notna()].notna().mean() < TIMED_SHARE:
        return False
    for values in (days, log_days(days)):
        arms = values.groupby(group).agg(["mean", "var"])
        if control in arms.index:
            spread = np.sqrt((arms["var"] + arms["var"][control]) / 2)
            if ((arms["mean"] - arms["mean"][control]).abs() > MAX_DIFFERENCE_SD * spread).any():
                return True
    return False


def changed_conclusions(
    name: str, effects: pd.DataFrame, days: pd.Series, group: pd.Series, alpha: float
) -> Iterator[Note]:
    """`effects` are one scale's at the primary visit."""
    claims = np.sign(effects.estimate.astype(float)) * (effects.p_corrected.astype(float) < alpha)
    effects = effects.assign(claim=claims)
    plain, timed = (effects[effects.analysis == analysis] for analysis in ("mmrm", "mmrm_time"))
    medians = days.groupby(group).median()
    for row in plain.merge(timed, on="arm", suffixes=("", "_timed")).itertuples():
        if row.claim != row.claim_timed:
            reason = messages.TIME_EXPLAINS(
                arm=row.arm,
                control=row.reference,
                arm_days=medians[row.arm],
                control_days=medians[row.reference],
                plain=row.estimate,
                plain_p=row.p_corrected,
                adjusted=row.estimate_timed,
                adjusted_p=row.p_corrected_timed,
            )
            yield Note(None, None, messages.ARMS_OF(scale=name), reason, "warning")
