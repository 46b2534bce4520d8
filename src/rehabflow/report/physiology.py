"""EEG and TMS."""

import pandas as pd

from rehabflow.report.blocks import Block, Fold, Material, Section, Text, count, heading, table

CENTRAL = ("C_AH", "C_UH")


def physiology_section(material: Material) -> Section:
    section, tables = Section("EEG and TMS"), material.tables
    if material.has("erd"):
        _erd(material, section)
        section.blocks += material.pictures("erd") + material.pictures("time_frequency", lambda name: "average" in name)
    if pictures := material.pictures("slopes"):
        section.blocks += [heading("Trends over therapy"), *pictures]
    if material.has("coherence"):
        pairs = (
            _assessed(material, tables["coherence"])
            .groupby(["session", "band", "pair"], sort=False)[["coherence", "imaginary", "wpli"]]
            .mean()
            .reset_index()
        )
        headers = {
            "session": "Session",
            "band": "Band",
            "pair": "Pair",
            "coherence": "Coherence",
            "imaginary": "Imaginary coherency",
            "wpli": "wPLI",
        }
        caution = (
            "Neighbouring electrodes share sources, which raises coherence. Where the two other measures stay low, that"
            " is the likely cause."
        )
        section.blocks += [
            heading("Coherence"),
            *material.pictures("coherence"),
            Fold("Checks against volume conduction", [Text(caution), table(pairs, headers)]),
        ]
    if material.has("mep"):
        first = tables["mep"][(tables["mep"].role == "AH") & (tables["mep"].session == material.settings.visits[0])]
        if len(first):
            section.findings.append(
                f"At {first.session.iloc[0]}, {first.present.sum()} of {count(len(first), 'participant')} had a MEP"
                " from the affected hemisphere."
            )
        section.blocks += [heading("Motor evoked potentials"), *material.pictures_named("mep", "mep")]
    return section


def _assessed(material: Material, frame: pd.DataFrame) -> pd.DataFrame:
    """The rows of the visits, in their order; all rows in a study with none."""
    visits = material.settings.visits
    rows = frame[frame.session.isin(visits)]
    return rows.sort_values("session", key=lambda names: names.map(visits.index), kind="stable") if len(rows) else frame


def _erd(material: Material, section: Section) -> None:
    erd = _assessed(material, material.tables["erd"])
    erd = erd[erd.site.isin(CENTRAL)] if erd.site.isin(CENTRAL).any() else erd
    groups = erd.groupby(["session", "band", "site"], sort=False)
    means = (100 * groups[["erd", "erd_pooled", "erd_equal_share"]].mean()).assign(n=groups.erd.count()).reset_index()
    headers = {
        "session": "Session",
        "band": "Band",
        "site": "Site",
        "n": "n",
        "erd": "Ratio for each trial (%)",
        "erd_pooled": "Power pooled first (%)",
    }
    blocks: list[Block] = [
        heading("ERD/ERS"),
        Text(
            "Negative values mean that the rhythm weakens during the task, a sign of an active cortex. The published"
            " ratio for each trial is biased upward; pooling power first is not. The features use"
            f" {material.settings.erd.feature}."
        ),
    ]
    if material.tables["erd"].drop_share.nunique() > 1:
        headers["erd_equal_share"] = "With equal shares dropped (%)"
        warning = (
            "Sessions drop unequal shares of their trials. That alone shifts ERD/ERS between them, so compare the last"
            " column, which drops the same share everywhere."
        )
        blocks.append(Text(warning, "warning"))
        section.findings.append(
            "Caution: sessions drop unequal shares of trials, which by itself produces a change in ERD/ERS. See EEG and"
            " TMS."
        )
    section.blocks += [*blocks, table(means, headers)]
    first = means[(means.site == "C_AH") & (means.session == means.session.iloc[0])].dropna(subset="erd_pooled")
    if len(first):
        changes = " and ".join(f"{row.erd_pooled:+.0f}% in {row.band}" for row in first.itertuples())
        section.findings.append(
            f"At {first.session.iloc[0]}, power over the affected motor cortex changed during the task by {changes}"
            f" (pooled ERD/ERS, mean of {first.n.max()})."
        )
