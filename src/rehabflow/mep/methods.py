"""The report's paragraph on how MEPs were measured."""

from rehabflow.core.language import say
from rehabflow.mep.settings import Tms
from rehabflow.writing.numbers import span


def mep_methods(tms: Tms) -> str:
    measuring = [_window_method(tms)] if tms.method == "thesis" else _onset_method(tms)
    presence = say(
        "A sweep had a MEP from {present_uv:g} µV peak to peak and {ratio:g} times the background.",
        present_uv=tms.present_uv,
        ratio=tms.noise_ratio,
    )
    status = say(
        "Status was positive when at least {agreeing} MEPs agreed in latency ({share:.0%} within {within_ms:g} ms of"
        " their median), or when the average sweep reached {locked_uv:g} µV and exceeded {shuffles} averages with"
        " random signs (each p < {alpha:g}). Otherwise it was negative, given {min_sweeps} sweeps.",
        agreeing=tms.agreement_sweeps,
        share=tms.agreement_share,
        within_ms=tms.agreement_ms,
        locked_uv=tms.locked_uv,
        shuffles=tms.status_shuffles,
        alpha=tms.status_alpha,
        min_sweeps=tms.min_sweeps,
    )
    return " ".join([*measuring, presence, status])


def _window_method(tms: Tms) -> str:
    return say(
        "After a {line_hz:g} Hz notch, the MEP was the strongest {window_ms:g} ms window within {search} of the pulse,"
        " and the best {best} sweeps were averaged.",
        line_hz=tms.line_hz,
        window_ms=tms.window_ms,
        search=span(tms.search_ms, "ms"),
        best=tms.best_sweeps,
    )


def _onset_method(tms: Tms) -> list[str]:
    onset = say(
        "Mains hum ({line_hz:g} Hz) was fitted outside the response and subtracted. Latency is the first departure"
        " from baseline that leads to a response within {window}.",
        line_hz=tms.line_hz,
        window=span(tms.response_ms, "ms"),
    )
    if tms.drop_active:
        active = say(
            "Sweeps with over {limit_uv:g} µV RMS before the pulse were left out, and those with a MEP were averaged.",
            limit_uv=tms.background_uv,
        )
    else:
        active = say(
            "Sweeps with over {limit_uv:g} µV RMS before the pulse were flagged, and those with a MEP were averaged.",
            limit_uv=tms.background_uv,
        )
    return [onset, active]
