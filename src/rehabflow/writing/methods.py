"""Phrases that the methods of several topics share."""

from collections.abc import Iterable

from rehabflow.core.language import listing
from rehabflow.study.settings import Settings


def held_out(settings: Settings) -> str:
    return (
        f"leaving one participant out (in {settings.validation.folds} folds beyond"
        f" {settings.validation.leave_one_out_up_to} participants)"
    )


def gain_defined(settings: Settings, scales: Iterable[str]) -> list[str]:
    """A sentence, where the reader could take the gain for another."""
    visits, falling = (
        settings.visits,
        [
            settings.scales[name].label or name
            for name in dict.fromkeys(scales)
            if not settings.scales[name].higher_is_better
        ],
    )
    sentence = f"Gain here is the score at {visits[-1]} minus that at {visits[0]}"
    if settings.trial.primary_visit not in (None, visits[-1]):
        sentence += f", and not at the primary visit, {settings.trial.primary_visit}; end `visits` there for that"
    elif not falling:
        return []
    return [
        sentence
        + "."
        + (f" In {listing(falling)} lower is better, so a negative gain is an improvement." if falling else "")
    ]


def gain_label(settings: Settings, scale: str) -> str:
    """The scale, with the visit of the models' gain where the primary result is of another."""
    label = settings.scales[scale].label or scale
    return label if settings.trial.primary_visit in (None, settings.visits[-1]) else f"{label} at {settings.visits[-1]}"
