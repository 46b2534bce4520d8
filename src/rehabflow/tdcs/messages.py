"""The notes of the tDCS analysis."""

from rehabflow.core.language import N_, Nn_
from rehabflow.core.messages import Message, Phrase

# What a note is about.
TASK = Phrase("tdcs.task", N_("tdcs {task}"))
DOSE_TESTS = Phrase("tdcs.dose_tests", N_("dose tests of {task}"))
PROTOCOL_DOSE_TESTS = Phrase("tdcs.protocol_dose_tests", N_("dose tests of {task} ({protocol})"))

NOTHING_TO_COMPARE = Message(
    "tdcs.nothing_to_compare",
    N_("No test inside this person, who has only {doses}. They count where groups are compared."),
    N_("If they had both {sham} and another dose, check the columns condition and protocol of the recordings sheet."),
)
LOST_NEIGHBOURS = Message(
    "tdcs.lost_neighbours",
    N_("Without {channels}, the remaining neighbours are used."),
    N_("To treat all sessions alike, take the same channels out of tdcs.laplacians."),
)
FEW_TRIALS = Message(
    "tdcs.few_trials",
    Nn_(
        "Skipped: there is {n} clean trial, and eeg.min_trials asks for {least}.",
        "Skipped: there are {n} clean trials, and eeg.min_trials asks for {least}.",
    ),
    N_("Check the cue in eeg.events and the trials that were left out, or lower eeg.min_trials."),
)
TOO_LARGE = Message(
    "tdcs.too_large",
    N_("In {file}: above tdcs.max_uv, {max_uv:g} µV."),
    N_("If these trials are sound, raise tdcs.max_uv."),
)
