"""Why a statistical model could not be fitted."""

from rehabflow.core.language import N_
from rehabflow.core.messages import Phrase

# It has no remedy, since the caller turns to a simpler model, and gives this as the reason.
NO_COVARIANCE = Phrase("stats.no_covariance", N_("the covariance of the visits cannot be estimated"))
