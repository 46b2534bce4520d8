"""Phrases that the methods of several topics share."""

from rehabflow.study.settings import Settings


def held_out(settings: Settings) -> str:
    return (
        f"leaving one participant out (in {settings.validation.folds} folds beyond"
        f" {settings.validation.leave_one_out_up_to} participants)"
    )
