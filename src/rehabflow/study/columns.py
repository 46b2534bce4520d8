"""The meaning of the columns of the sheets, as they are copied into the results."""

from collections.abc import Iterable, Mapping

from rehabflow.core.columns import Column
from rehabflow.study.settings import Scale

SESSION_COLUMNS: dict[str, Column] = {
    "kind": ("assessment (named in visits), therapy (any other with a day) or other", None),
    "bci_accuracy": ("Logged accuracy, averaged over the session's runs", "%"),
    "day": ("Time since the participant's first dated session", "days"),
    "drop_share": ("The session's own share of trials to drop", "ratio"),
}


def participant_columns(names: Iterable[str]) -> dict[str, Column]:
    return {
        name: ("Covariate from the participants sheet", "as given") for name in names if name != "participant_id"
    } | {
        "paretic_hand": ("The weak hand", None),
        "affected_hemisphere": ("The side of the lesion, opposite the paretic hand", None),
        "sequence": ("AB has treatment A first, and BA second", None),
        "group": ("Arm of a parallel trial", None),
        "site": ("Centre at which the participant was studied", None),
    }


def clinical_columns(names: Iterable[str], scales: Mapping[str, Scale]) -> dict[str, Column]:
    return {
        name: (f"{scales[name].label or name} score", "points")
        if name in scales
        else ("Force of the paretic hand", "kgf")
        for name in names
        if name not in ("participant_id", "visit")
    }
