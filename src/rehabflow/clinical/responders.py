"""Who counts as a responder, in the tables and in the report alike."""

import pandas as pd

from rehabflow.study.settings import Scale


def has_responded(change: pd.Series, scale: Scale) -> pd.Series:
    """By the MCID or more, towards the better end of the scale."""
    return change * scale.sign >= scale.mcid
