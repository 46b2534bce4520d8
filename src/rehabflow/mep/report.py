"""The MEPs' part of the report."""

import pandas as pd

from rehabflow.core.sites import ROLE_WORDS
from rehabflow.study.settings import Settings
from rehabflow.writing.blocks import PHYSIOLOGY, Block, Drawing, Fold, Material, Section, Text, count, heading, table
from rehabflow.writing.charts import line_chart
from rehabflow.writing.numbers import span


def mep_section(material: Material) -> Section:
    section = Section(PHYSIOLOGY)
    if not material.has("mep"):
        return section
    mep = material.tables["mep"]
    first = mep[(mep.role == "AH") & (mep.session == material.settings.visits[0])]
    if len(first):
        known = first.status.dropna()
        section.findings.append(
            f"At {first.session.iloc[0]}, {(known == 'positive').sum()} of {count(len(known), 'participant')} had a"
            " MEP from the affected hemisphere that is locked to the pulse."
            + (f" The status of {len(first) - len(known)} more is open." if len(known) < len(first) else "")
            + (f" {first.review.sum()} of the positives should be looked at." if first.review.any() else "")
        )
    section.blocks = [
        heading("Motor evoked potentials"),
        *_statuses(mep),
        *material.pictures_named("mep", "mep"),
        *_blocks(material),
    ]
    section.methods.append(_methods(material.settings))
    headers = {
        "participant_id": "Participant",
        "session": "Session",
        "role": "Hemisphere",
        "status": "Status",
        "status_by": "By",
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
    for person, own in mep.groupby("participant_id"):
        section.pages[person] = _page(own, material.settings.visits, headers)
    return section


def _page(mep: pd.DataFrame, visits: list[str], headers: dict[str, str]) -> list[Block]:
    sessions = sorted(mep.session.unique(), key=lambda name: visits.index(name) if name in visits else len(visits))
    sides = {label: mep[mep.role == role].set_index("session").reindex(sessions) for role, label in ROLE_WORDS.items()}
    charts = [
        line_chart(title, {label: own[column] for label, own in sides.items()})
        for column, title in [
            ("amplitude_all_uv", "Size, over all sweeps (µV)"),
            ("persistence", "Share of sweeps with a MEP"),
        ]
    ]
    shown = mep.sort_values("session", key=lambda names: names.map(sessions.index), kind="stable")
    return [heading("Motor evoked potentials"), Drawing(charts), table(shown, dict(list(headers.items())[1:]))]


def _statuses(mep: pd.DataFrame) -> list[Block]:
    groups = mep.assign(positive=mep.status == "positive").groupby(["session", "role"], sort=False)
    shown = groups.agg(
        n=("role", "size"),
        positive=("positive", "sum"),
        present=("present", "sum"),
        persistence=("persistence", "median"),
        every=("amplitude_all_uv", "median"),
        responders=("amplitude_uv", "median"),
    )
    headers = {
        "session": "Session",
        "role": "Hemisphere",
        "n": "n",
        "positive": "Status positive",
        "persistence": "Persistence",
        "every": "All sweeps (µV)",
        "present": "Present, by count",
        "responders": "MEPs alone (µV)",
    }
    reading = (
        "Status asks whether a response is locked to the pulse. The published amplitude averages only the sweeps"
        " with a MEP, so it can fall while a patient improves; persistence and the amplitude of all sweeps do not."
        " Figures are medians."
    )
    return [Text(reading), table(shown.reset_index(), headers)]


def _blocks(material: Material) -> list[Block]:
    who = {"participant_id": "Participant", "session": "Session", "role": "Hemisphere"}
    blocks = material.pictures("tms_blocks")
    if material.has("recruitment"):
        headers = {
            "threshold": "Threshold (%)",
            "s50": "s50 (%)",
            "top_uv": "Top (µV)",
            "slope": "Slope (µV a point)",
            "reason": "Note",
        }
        blocks.append(Fold("Thresholds and recruitment curves", [table(material.tables["recruitment"], who | headers)]))
    if not material.tables["mep_blocks"].main.all():
        headers = {
            "channel": "Channel",
            "condition": "Condition",
            "intensity": "Intensity (%)",
            "interval_ms": "Interval (ms)",
            "amplitude_all_uv": "All sweeps (µV)",
            "ratio_to_test": "Ratio to test",
            "main": "Main block",
        }
        blocks.append(Fold("Every block", [table(material.tables["mep_blocks"], who | headers)]))
    return blocks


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
        f"{method} A sweep had a MEP from {tms.present_uv:g} µV peak to peak and {tms.noise_ratio:g} times the"
        f" background. Status was positive when at least {tms.agreement_sweeps} MEPs agreed in latency"
        f" ({tms.agreement_share:.0%} within {tms.agreement_ms:g} ms of their median), or when the average sweep"
        f" reached {tms.locked_uv:g} µV and exceeded {tms.status_shuffles} averages with random signs (each p <"
        f" {tms.status_alpha:g}). Otherwise it was negative, given {tms.min_sweeps} sweeps."
    )


SECTIONS = (mep_section,)
