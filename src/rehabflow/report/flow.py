"""Who and what was analysed, and what was left out."""

import pandas as pd

from rehabflow.writing.blocks import Fold, Material, Section, Text, count, heading, table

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


def flow_section(material: Material, sections: list[Section]) -> Section:
    tables = material.tables
    steps = [("Listed in the participants sheet", len(tables["participants"]))]
    if material.has("recordings"):
        for modality, files in tables["recordings"].groupby("modality"):
            label = f"Usable {modality.upper()} ({files.used.sum()} of {count(len(files), 'file')})"
            steps.append((label, files.participant_id[files.used].nunique()))
    steps += [row for section in sections for row in section.counts]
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
    return section
