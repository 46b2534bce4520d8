"""The words for the values in decoding's tables, shared by its report and its figures."""

from collections.abc import Collection

from rehabflow.core.language import N_, say

CONTRASTS = {
    "task_vs_rest": N_("task against rest"),
    "left_vs_right": N_("left against right"),
    "all_classes": N_("all classes"),
}
SCHEMES = {"runs": N_("runs"), "previous_session": N_("previous_session"), "shuffled": N_("shuffled")}
CLASSES = {"rest": N_("rest"), "task": N_("task"), "left": N_("left"), "right": N_("right")}


def class_label(name: str) -> str:
    """Any other name is the study's, from eeg.events."""
    return say(CLASSES[name]) if name in CLASSES else name


def leading_scheme(schemes: Collection[str]) -> str:
    """The one that is reported first. Shuffled folds lead only where no other scheme was run."""
    return next(name for name in SCHEMES if name in schemes)
