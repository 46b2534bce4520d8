"""The measure that the sessions themselves give."""

from rehabflow.core.kinds import OMNIBUS, SEARCH, FeatureFamily, Kind, Slope
from rehabflow.core.language import N_

BCI_ACCURACY = Kind(
    "bci_accuracy",
    N_("BCI accuracy"),
    "%",
    (FeatureFamily("bci_accuracy", N_("BCI accuracy"), 6),),
    table="sessions",
    value="bci_accuracy",
    models=(SEARCH, OMNIBUS),
    matrices=("therapy",),
    slope=Slope(N_("percentage points a day")),
    order=8,
)
