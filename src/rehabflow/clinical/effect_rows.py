"""Reading a row of the table of treatment effects."""

from typing import Any

import pandas as pd

from rehabflow.core.language import N_

# The two terms of a crossover, as the table stores them
TREATMENT, PERIOD = N_("treatment (A - B)"), N_("period (second - first)")
FIRST_PERIOD = N_("first period (A - B)")
BETWEEN_TREATMENTS = (TREATMENT, FIRST_PERIOD)


def deciding_p(effect: Any) -> float:
    """Corrected over the arms, where there are any."""
    return effect.p if pd.isna(effect.p_corrected) else effect.p_corrected
