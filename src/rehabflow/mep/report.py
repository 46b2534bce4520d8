"""The MEPs' part of the report."""

from rehabflow.study.settings import Settings
from rehabflow.writing.blocks import PHYSIOLOGY, Fold, Material, Section, count, heading, table
from rehabflow.writing.numbers import span


def mep_section(material: Material) -> Section:
    section = Section(PHYSIOLOGY)
    if not material.has("mep"):
        return section
    mep = material.tables["mep"]
    first = mep[(mep.role == "AH") & (mep.session == material.settings.visits[0])]
    if len(first):
        section.findings.append(
            f"At {first.session.iloc[0]}, {first.present.sum()} of {count(len(first), 'participant')} had a MEP"
            " from the affected hemisphere."
        )
    section.blocks = [heading("Motor evoked potentials"), *material.pictures_named("mep", "mep")]
    section.methods.append(_methods(material.settings))
    headers = {
        "participant_id": "Participant",
        "session": "Session",
        "role": "Hemisphere",
        "n_sweeps": "Sweeps",
        "n_present": "With a MEP",
        "n_kept": "Averaged",
        "amplitude_uv": "Amplitude (µV)",
        "latency_ms": "Latency (ms)",
    }
    section.details = [
        heading("TMS"),
        Fold("Sweeps in each session", [table(mep, headers)]),
        *material.pictures("mep", lambda name: "sweeps" in name),
    ]
    return section


def _methods(settings: Settings) -> str:
    tms = settings.tms
    if tms.method == "thesis":
        method = (
            f"After a {tms.line_hz:g} Hz notch, the MEP was the strongest {tms.window_ms:g} ms window within"
            f" {span(tms.search_ms, 'ms')} of the pulse, and the best {tms.best_sweeps} sweeps were averaged."
        )
    else:
        method = (
            f"Mains hum ({tms.line_hz:g} Hz) was fitted outside the response and subtracted. Latency is the first"
            f" departure from baseline that leads to a response within {span(tms.response_ms, 'ms')}. Sweeps with over"
            f" {tms.background_uv:g} µV RMS before the pulse were {'left out' if tms.drop_active else 'flagged'}, and"
            " those with a MEP were averaged."
        )
    return (
        f"{method} A MEP was present from {tms.present_uv:g} µV peak to peak and {tms.noise_ratio:g} times the"
        f" background; a hemisphere had one if at least {tms.min_present_share:.0%} of its sweeps did."
    )


SECTIONS = (mep_section,)
