"""Who and what was analysed, and what was left out."""

import pandas as pd

from rehabflow.report.blocks import Fold, Material, Section, Text, count, heading, table

NOTE_HEADERS = {"participant_id": "Participant", "session": "Session", "item": "Item", "reason": "Reason"}
KINDS = {
    "recording": "Recordings",
    "channel": "Channels",
    "analysis": "Analyses that could not run",
    "participant": "Participants, from single analyses",
    "feature": "Features",
    "sheet": "Rows and columns of the sheets",
    "trial": "EEG trials",
    "sweep": "TMS sweeps",
}


def flow_section(material: Material) -> Section:
    tables, context = material.tables, material.context
    steps = [("Listed in the participants sheet", len(tables["participants"]))]
    if material.has("scales"):
        steps += [(f"{context.label(row.scale)} scored at {row.visit}", row.n) for row in tables["scales"].itertuples()]
    if material.has("recordings"):
        for modality, files in tables["recordings"].groupby("modality"):
            label = f"Usable {modality.upper()} ({files.used.sum()} of {count(len(files), 'file')})"
            steps.append((label, files.participant_id[files.used].nunique()))
    if material.has("prognosis"):
        steps += [
            (f"In the prognosis of {context.label(name)}", n)
            for name, n in tables["prognosis"].query("scheme == 'cv'").groupby("outcome").n.max().items()
        ]
    section = Section(
        "Participants and exclusions",
        [table(pd.DataFrame(steps, columns=["step", "n"]), {"step": "Step", "n": "Participants"})],
    )

    section.blocks.append(heading("Left out"))
    for kind, title in KINDS.items():
        if len(rows := tables["exclusions"][tables["exclusions"].kind == kind]):
            section.blocks.append(
                Fold(f"{title} ({count(len(rows), 'entry', 'entries')})", [table(rows, NOTE_HEADERS)])
            )
    if not material.has("exclusions"):
        section.blocks.append(Text("Nothing was left out."))
    if material.has("warnings"):
        section.blocks += [
            heading("Used, but worth a look"),
            Fold(count(len(tables["warnings"]), "warning"), [table(tables["warnings"], NOTE_HEADERS)]),
        ]
    return section


def quality_section(material: Material) -> Section:
    """Each participant's sessions, and the figures that show every trial and sweep."""
    section, tables = Section("Each participant"), material.tables
    if material.has("erd"):
        trials = tables["trials"].groupby(["participant_id", "session"]).kept.agg(["size", "sum"])
        bad = (
            tables["erd"][tables["erd"].erd.isna()]
            .groupby(["participant_id", "session"])
            .channel.agg(lambda names: ", ".join(names.unique()))
        )
        rows = trials.assign(bad=bad).reset_index()
        headers = {
            "participant_id": "Participant",
            "session": "Session",
            "size": "Trials",
            "sum": "Kept",
            "bad": "Bad channels",
        }
        section.blocks += [heading("EEG"), Fold("Trials and channels in each session", [table(rows, headers)])]
        section.blocks += material.pictures("trials") + material.pictures(
            "time_frequency", lambda name: "participants" in name
        )
    if material.has("mep"):
        headers = {
            "participant_id": "Participant",
            "session": "Session",
            "role": "Hemisphere",
            "n_sweeps": "Sweeps",
            "n_present": "With a MEP",
        }
        headers |= {"n_kept": "Averaged", "amplitude_uv": "Amplitude (µV)", "latency_ms": "Latency (ms)"}
        section.blocks += [heading("TMS"), Fold("Sweeps in each session", [table(tables["mep"], headers)])]
        section.blocks += material.pictures("mep", lambda name: "sweeps" in name)
    return section
