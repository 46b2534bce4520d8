"""The part of the report on ERD/ERS and coherence."""

import pandas as pd

from rehabflow.core.language import listing
from rehabflow.rhythms.pages import participant_pages
from rehabflow.study.settings import Settings
from rehabflow.writing.blocks import PHYSIOLOGY, Block, Fold, Material, Section, Text, heading, table
from rehabflow.writing.numbers import span

CENTRAL = ("C_AH", "C_UH")


def rhythms_section(material: Material) -> Section:
    section, tables = Section(PHYSIOLOGY), material.tables
    if material.has("erd"):
        _erd(material, section)
        section.blocks += material.pictures("erd") + material.pictures("time_frequency", lambda name: "average" in name)
        section.methods.append(_eeg_methods(material.settings))
        section.details, section.pages = _sessions(material), participant_pages(tables["erd"], material.settings.visits)
        section.checks = [f"{tables['trials'].clean.mean():.0%} of the EEG trials were clean."]
    if material.has("coherence"):
        section.methods.append(_coherence_methods(material.settings))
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
            Text(
                "Coherence is mostly a trait of the head and the reference: in healthy people it correlates above"
                " 0.8 between rest and task. tables/connectivity.tsv adds the pairs across hemispheres, and the"
                " debiased wPLI."
            ),
            *material.pictures("coherence"),
            Fold("Checks against volume conduction", [Text(caution), table(pairs, headers)]),
        ]
    return section


def _sessions(material: Material) -> list[Block]:
    erd, keys = material.tables["erd"], ["participant_id", "session"]
    trials = (
        material.tables["trials"].groupby(keys).agg(size=("kept", "size"), sum=("kept", "sum"), clean=("clean", "sum"))
    )
    bad = erd[erd.erd.isna()].groupby(keys).channel.agg(lambda names: ", ".join(names.unique()))
    headers = {
        "participant_id": "Participant",
        "session": "Session",
        "size": "Trials",
        "clean": "Clean",
        "sum": "Kept by the thesis's rule",
        "bad": "Bad channels",
    }
    return [
        heading("EEG"),
        Fold("Trials and channels in each session", [table(trials.assign(bad=bad).reset_index(), headers)]),
        *material.pictures("trials"),
        *material.pictures("time_frequency", lambda name: "participants" in name),
    ]


def _assessed(material: Material, frame: pd.DataFrame) -> pd.DataFrame:
    """The rows of the visits, in their order; all rows in a study with none."""
    visits = material.settings.visits
    rows = frame[frame.session.isin(visits)]
    return rows.sort_values("session", key=lambda names: names.map(visits.index), kind="stable") if len(rows) else frame


def _erd(material: Material, section: Section) -> None:
    erd = _assessed(material, material.tables["erd"])
    erd = erd[erd.site.isin(CENTRAL)] if erd.site.isin(CENTRAL).any() else erd
    groups = erd.groupby(["session", "band", "site"], sort=False)
    means = (100 * groups[["erd", "erd_pooled", "erd_equal_share"]].mean()).assign(
        n=groups.erd.count(), erd_db=groups.erd_db.mean()
    )
    means = means.assign(percent=100 * (10 ** (means.erd_db / 10) - 1)).reset_index()
    headers = {
        "session": "Session",
        "band": "Band",
        "site": "Site",
        "n": "n",
        "erd_db": "ERD/ERS (dB)",
        "percent": "As a change (%)",
    }
    headers |= {"erd": "Thesis: ratio for each trial (%)", "erd_pooled": "Thesis: power pooled first (%)"}
    blocks: list[Block] = [
        heading("ERD/ERS"),
        Text(
            "Negative values mean that the rhythm weakens during the task, a sign of an active cortex. The mean in"
            " decibels reads 0 where nothing happens. The thesis's two measures do not: the ratio for each trial is"
            " biased upward, by about 18% in healthy people's alpha, and pooled power downward, by about 6%, because"
            f" of the trials that it drops. The published searches use {material.settings.erd.feature}."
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
    first = means[(means.site == "C_AH") & (means.session == means.session.iloc[0])].dropna(subset="erd_db")
    if len(first):
        changes = " and ".join(f"{row.percent:+.0f}% in {row.band}" for row in first.itertuples())
        section.findings.append(
            f"At {first.session.iloc[0]}, power over the affected motor cortex changed during the task by {changes}"
            f" (from the mean in decibels of {first.n.max()} participants)."
        )


def _eeg_methods(settings: Settings) -> str:
    eeg, erd = settings.eeg, settings.erd
    reference = (
        "referenced to the mean of its good channels"
        if eeg.reference == "average"
        else "kept in its recorded reference"
    )
    blinks = " cleaned of blinks by Infomax ICA and a Wiener filter," * eeg.remove_blinks
    design = f"of order {eeg.filter_order}" if eeg.filter_order else "of MNE's default design"
    bands = listing(f"{name} ({span(ends, 'Hz')})" for name, ends in eeg.bands.items())
    return (
        f"EEG ({listing(eeg.channels, 200)}) was{blinks} notched at {eeg.line_hz:g} Hz and its harmonic, band-passed"
        f" from {span(eeg.band_hz, 'Hz')} with a zero-phase FIR filter {design}, and {reference}. Channels were"
        " mirrored so that the affected hemisphere is the same side for everyone. Power came from Morlet wavelets of"
        f" {erd.cycles:g} cycles, every {erd.step_hz:g} Hz and {erd.step_s:g} s. ERD/ERS is the change of power in the"
        f" task ({span(eeg.task_s, 's')} from the cue) relative to rest ({span(eeg.rest_s, 's')}), averaged over"
        f" {bands}. The {eeg.drop_share:.0%} of trials farthest from the session's median were dropped, unless the"
        " recordings sheet gave another share; the published features use the ratio"
        f" {'for each trial' if erd.feature == 'erd' else 'of pooled power'}. ERD/ERS in decibels instead averages"
        f" the trials in which neither window had muscle activity ({span(eeg.muscle_hz, 'Hz')} power over the median"
        f" by {eeg.muscle_sd:g} robust SDs and {eeg.muscle_ratio:g} times) or an odd covariance (Riemannian potato, z"
        f" > {eeg.potato_z:g})."
    )


def _coherence_methods(settings: Settings) -> str:
    own = settings.coherence
    taper = f"DPSS tapers (±{own.half_bandwidth_hz:g} Hz)" if own.taper == "dpss" else "one Hann taper"
    equal = ", with equal numbers of trials at each participant's visits" * own.equal_trials
    return (
        f"Magnitude-squared coherence between the {listing(own.regions)} sites of each hemisphere was computed over the"
        f" task window of {own.trials} trials, with {taper}{equal}."
    )


SECTIONS = (rhythms_section,)
