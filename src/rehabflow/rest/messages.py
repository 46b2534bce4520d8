"""The notes on resting EEG."""

from rehabflow.core.language import N_
from rehabflow.core.messages import Message, Phrase

WINDOWS = Phrase("rest.windows", N_("resting windows"))
NO_WINDOW = Message("rest.no_window", N_("It holds no unbroken stretch of {length_s:g} s."), N_("See rest.window_s."))
NO_TRIALS_TO_NAME = Message(
    "rest.no_trials_to_name",
    N_("It has no trials for bad_trials to name."),
    N_("Mark stretches as BAD in an events file."),
)
TOO_LITTLE_CLEAN = Message(
    "rest.too_little_clean",
    N_("It has {clean_s:g} s of clean signal, and rest.min_s asks for {min_s:g}."),
    N_("See also rest.max_uv."),
)
LARGE_WINDOWS = Message(
    "rest.large_windows",
    N_("{dropped} of {total} windows exceed rest.max_uv, {max_uv:g} µV."),
    N_("If they hold no artefact, raise that setting."),
)
_BLINKS = N_("The frontal channels have one-sided peaks, like blinks, which raise delta and dar.")
BLINKS = Message("rest.blinks", _BLINKS, N_("Set eeg.remove_blinks, or lower rest.max_uv."))
BLINKS_REMAIN = Message("rest.blinks_remain", _BLINKS, N_("Lower rest.max_uv."))
