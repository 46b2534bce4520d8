"""The measures that resting EEG gives."""

import math

from rehabflow.core.kinds import OMNIBUS, Column, FeatureFamily, Frame, Kind
from rehabflow.core.language import N_

FAMILY = FeatureFamily("rest", N_("resting EEG"), 11)


def _log10(ratio: float) -> float:
    return math.log10(ratio) if ratio > 0 else math.nan


def _logarithm(table: Frame) -> Column:
    return table.value.map(_log10)


def _kind(measure: str, label: str, unit: str, is_skewed: bool = False) -> Kind:
    """`measure` is as in rest.tsv. A skewed one is modelled by its logarithm."""
    return Kind(
        f"rest_{'log_' if is_skewed else ''}{measure}_{{region}}{{condition}}",
        label,
        unit,
        (FAMILY,),
        table="rest",
        value=_logarithm if is_skewed else "value",
        only={"measure": measure},
        modality="rest",
        settings=("eeg", "rest"),
        halves="rest_halves",
        models=(OMNIBUS,),
        order=15,
        compared={"region": "AH"} if measure == "dar" else None,
    )


KINDS = [
    _kind("delta", N_("resting delta"), N_("ratio")),
    _kind("theta", N_("resting theta"), N_("ratio")),
    _kind("alpha", N_("resting alpha"), N_("ratio")),
    _kind("beta", N_("resting beta"), N_("ratio")),
    _kind("dar", N_("resting log delta/alpha"), "log10", is_skewed=True),
    _kind("dtabr", N_("resting log slow/fast"), "log10", is_skewed=True),
    _kind("pdbsi", N_("resting asymmetry"), N_("0 to 1")),
    _kind("exponent", N_("resting exponent"), N_("log power / log Hz")),
]


def named_values(values: dict[tuple[str, str], float], condition: str | None) -> dict[str, float]:
    """From values by measure and region."""
    kinds = {kind.only["measure"]: kind for kind in KINDS}
    named = {}
    for (measure, region), value in values.items():
        kind = kinds[measure]
        named[kind.named(region=region, condition=condition)] = _log10(value) if callable(kind.value) else value
    return named
