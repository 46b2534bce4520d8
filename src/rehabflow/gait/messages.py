"""What the gait analysis says in its notes."""

from rehabflow.core.language import N_, Nn_
from rehabflow.core.messages import Message, Phrase

# The steps that a note is about.
ANALYSIS = Phrase("gait.analysis", N_("gait analysis"))
MAP = Phrase("gait.map", N_("gait map"))
DETECTOR = {
    "fixed": Phrase("gait.fixed_detector", N_("gait detector, fixed bands, {file}")),
    "chosen": Phrase("gait.chosen_detector", N_("gait detector, chosen bands, {file}")),
}

UNKNOWN_PLACES = Message(
    "gait.unknown_places",
    Nn_("Skipped: the place of {channels} is not known.", "Skipped: the places of {channels} are not known."),
    N_("Give 10-10 names in eeg.rename."),
)
CUT_RUNS = Message(
    "gait.cut_runs",
    N_("Skipped: the detector needs continuous runs, and these are cut into trials."),
    N_("List the continuous recordings in the recordings sheet."),
)
SINGLE_RUN = Message(
    "gait.single_run",
    N_("Skipped: the detector needs one run to train on and another to score."),
    N_("List two runs or more for this session in the recordings sheet."),
)
TOO_SLOW = Message(
    "gait.too_slow",
    N_("Skipped: {rate_hz:g} Hz is too slow for gait.bands."),
    N_("Keep the bands below half the sampling rate."),
)
SHORT_RUN = Message(
    "gait.short_run",
    N_("Skipped: the run lacks imagery or rest once the detector's buffers are full."),
    N_("Record longer runs, or shorten gait.smooth_s and gait.trend_s."),
)
