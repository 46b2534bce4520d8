"""The sentences that state what the dyskinesia analysis found."""

import pandas as pd

from rehabflow.core.language import N_, say, say_each, say_n
from rehabflow.dyskinesia.settings import Lfp
from rehabflow.dyskinesia.words import BANDS
from rehabflow.writing.numbers import p_text
from rehabflow.writing.people import most_people, none_tested, why_untested

FEWEST_TO_PASS = 9  # with fewer, Wilcoxon's smallest p does not survive the correction across the default bands


def power_findings(tests: pd.DataFrame, alpha: float) -> list[str]:
    if none_tested(tests):
        too_few = N_(
            "There are too few participants with the data to test the changes in power across people ({n}; it takes"
            " {least})."
        )
        return why_untested(tests, too_few, N_("Power is the same OFF and ON in everyone, so no change can be tested."))
    changed = [
        say("{band} {change:+.0%} ({q})", band=test.band, change=test.median_change, q=p_text(test.q, "q"))
        for test in tests[tests.q < alpha].replace({"band": say_each(BANDS)}).itertuples()
    ]
    sentences = [
        say(
            "Bands that changed from OFF to ON across {n} participants, after correction: {bands}.",
            n=most_people(tests),
            bands=changed,
        )
    ]
    if not changed and most_people(tests) < FEWEST_TO_PASS:
        caution = say(
            "After correction, one band alone cannot pass with fewer than nine participants, however large its change."
        )
        sentences.append(caution)
    return sentences


def distance_findings(fits: pd.DataFrame, alpha: float) -> list[str]:
    if none_tested(fits):
        return []
    graded = [
        say("{band} ({slope:+.1f} points a mm, {q})", band=fit.band, slope=100 * fit.slope_per_mm, q=p_text(fit.q, "q"))
        for fit in fits[fits.q < alpha].itertuples()
    ]
    return [say("Bands whose change depends on the distance to the sweet spot: {bands}.", bands=graded)]


def onset_findings(movement: pd.DataFrame, events: pd.DataFrame, settings: Lfp) -> list[str]:
    if movement.empty:
        return []
    detected = say_n(
        "Lasting dyskinetic movement was detected in {detected} of {n} participant with sensors.",
        "Lasting dyskinetic movement was detected in {detected} of {n} participants with sensors.",
        movement.participant_id.nunique(),
        detected=movement.dropna(subset="onset_s").participant_id.nunique(),
    )
    timed = events[events.band.isin(settings.event_bands)].dropna(subset="latency_s")
    firsts = timed.sort_values("first_event_s", kind="stable").drop_duplicates("participant_id")
    if firsts.empty:
        return [detected]
    return [detected, " ".join([_lead(firsts, settings), _lead_by_chance(firsts, settings.alpha)])]


def _lead(firsts: pd.DataFrame, settings: Lfp) -> str:
    bands, *others = settings.event_bands
    for band in others:
        bands = say("{first} or {second}", first=bands, second=band)
    lead_s = firsts.latency_s.median()
    fields = {"bands": bands, "time_s": abs(lead_s), "n": len(firsts)}
    if lead_s >= 0:
        return say("The first event in {bands} led the movement by a median of {time_s:.0f} s (n = {n}).", **fields)
    return say("The first event in {bands} followed the movement by a median of {time_s:.0f} s (n = {n}).", **fields)


def _lead_by_chance(firsts: pd.DataFrame, alpha: float) -> str:
    shares = {"early": firsts.share_as_early.median(), "near": firsts.share_as_near.median()}
    if shares["near"] >= alpha:
        return say(
            "In time-shifted data, an event came as early {early:.0%} of the time and as near the movement {near:.0%}"
            " of the time (medians), so a lead by itself shows little.",
            **shares,
        )
    return say(
        "In time-shifted data, an event came as early {early:.0%} of the time and as near the movement {near:.0%} of"
        " the time (medians).",
        **shares,
    )
