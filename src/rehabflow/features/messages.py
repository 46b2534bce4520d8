"""What is noted about measures, matrices and slopes."""

from rehabflow.core.language import N_
from rehabflow.core.messages import Message, Phrase

FEATURES_OF = Phrase("features.features_of", N_("{matrix} features"))
ACCURACY_SLOPE = Phrase("features.accuracy_slope", N_("BCI accuracy slope"))
SLOPES = Phrase("features.slopes", N_("slopes"))

SHEET_REPLACES = Message(
    "features.sheet_replaces",
    N_("The sessions sheet's value, {given:g}, replaces the measured one, {measured:.4g}."),
    N_("To use the measured one, clear that cell. To keep both, rename the column."),
)
READY_MADE_REPLACES = Message(
    "features.ready_made_replaces",
    N_("The ready-made value replaces the measured one for {features:8}."),
    N_("To use the measured one, clear that cell. To keep both, rename the column."),
)
ONLY_LOGGED = Message(
    "features.only_logged",
    N_("Only logged accuracy is used, and not the decoded one of {sessions}."),
    N_("To include those sessions, give their bci_accuracy."),
)
ONLY_DECODED = Message(
    "features.only_decoded",
    N_("Only decoded accuracy is used, and not the logged one of {sessions}."),
    N_("To use the log, give the bci_accuracy of at least two therapy sessions."),
)
ONE_DAY = Message(
    "features.one_day",
    N_("A slope needs therapy sessions on at least two days, and there is one for {features:6}."),
    N_("Check those sessions' days_since_stroke, and that none was left out."),
)
