"""The measures that the clinical sheet gives: scores and strength."""

import math

from rehabflow.core.catalogue import Measure
from rehabflow.core.kinds import ALL, EVERY_MODEL, Composite, FeatureFamily, Frame, Kind, Summary, users_kind
from rehabflow.core.language import N_
from rehabflow.study.settings import Settings

STRENGTH = FeatureFamily("strength", N_("strength"), 5)
FORCES = [
    Kind(
        name,
        label,
        "kgf",
        (STRENGTH, ALL),
        "strength",
        "force_kgf",
        {"measure": name},
        models=EVERY_MODEL,
        order=4,
        limits=(0, math.inf),
    )
    for name, label in {"grip": N_("grip"), "pinch": N_("pinch")}.items()
]


def _strength(matrix: Frame, measures: list[Measure]) -> dict[str, Summary]:
    """The mean of the forces' standard scores."""
    forces = matrix[[measure.name for measure in measures if measure.kind in FORCES and matrix[measure.name].std() > 0]]
    return {"strength": Summary(((forces - forces.mean()) / forces.std()).mean(axis=1))} if forces.size else {}


COMPOSITES = (Composite("strength", N_("strength"), _strength),)


def kinds(settings: Settings) -> list[Kind]:
    scores = [
        users_kind(name, scale.label or name, "points", table="clinical", value=name, matrices=(), slope=None)
        for name, scale in settings.scales.items()
    ]
    return [*scores, *FORCES]
