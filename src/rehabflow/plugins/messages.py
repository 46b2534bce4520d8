"""What is noted about a laboratory's own measures."""

from rehabflow.core.language import N_
from rehabflow.core.messages import Message

NO_EEG = Message(
    "plugins.no_eeg",
    N_("The study has no task EEG from which to compute {measures}."),
    N_("List its EEG files in the recordings sheet, or run it without `plugins`."),
)
FEW_CLEAN = Message(
    "plugins.few_clean",
    N_("It is missing: the clean trials are {clean}, and eeg.min_trials asks for {needed}."),
    N_("Look at the trials on the review page, or lower that setting."),
)
BAD_CHANNELS = Message(
    "plugins.bad_channels",
    N_("It is missing: the function gave no number, in a session where these sites are bad: {sites}."),
    N_('If it does not need them, make it leave out the channels in `epochs.info["bads"]`.'),
)
NOT_FINITE = Message(
    "plugins.not_finite",
    N_("It is missing: the function gave {value}."),
    N_("If this session should have a value, mend the function."),
)
