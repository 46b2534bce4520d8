"""One participant's TMS files, as tables of sweeps, blocks and hemispheres."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from rehabflow.core.errors import RecordingError
from rehabflow.core.language import listing
from rehabflow.core.notes import Note
from rehabflow.core.randomness import generator
from rehabflow.io.verdicts import applied_notes
from rehabflow.mep.blocks import summarise
from rehabflow.mep.choice import block_name, main_blocks, ratios_to_test
from rehabflow.mep.columns import BLOCK_KEYS, BLOCK_TABLE, KEYS, MEP_TABLE, RECRUITMENT_TABLE, SWEEP_TABLE
from rehabflow.mep.files import measure_file
from rehabflow.mep.recruitment import recruitment
from rehabflow.mep.reviewed import review_file
from rehabflow.mep.settings import Tms
from rehabflow.study.model import Run

TRACE_TIMES_MS = np.arange(-20, 100.25, 0.5)


class Meps(NamedTuple):
    """`measured` has a row for each row of `sweeps`, with its traces."""

    sweeps: pd.DataFrame
    blocks: pd.DataFrame
    hemispheres: pd.DataFrame
    recruitment: pd.DataFrame
    measured: pd.DataFrame
    notes: list[Note]

    @property
    def traces(self) -> np.ndarray:
        """Sweeps x TRACE_TIMES_MS."""
        traces = np.full((len(self.measured), len(TRACE_TIMES_MS)), np.nan, np.float32)
        for trace, row in zip(traces, self.measured.itertuples(), strict=True):
            if isinstance(row.shown, np.ndarray):
                trace[:] = np.interp(TRACE_TIMES_MS, row.times_ms, row.shown, left=np.nan, right=np.nan)
        return traces


def measure_runs(runs: Sequence[Run], affected: str, settings: Tms, visits: Sequence[str] = (), seed: int = 0) -> Meps:
    notes: list[Note] = []
    files = _reviewed_files(runs, affected, settings, notes)
    if not files:
        layouts = SWEEP_TABLE, BLOCK_TABLE, MEP_TABLE, RECRUITMENT_TABLE, SWEEP_TABLE
        sweeps, blocks, hemispheres, curves, measured = (pd.DataFrame(columns=columns) for columns in layouts)
        return Meps(sweeps, blocks, hemispheres, curves, measured, notes)
    sweeps = pd.concat(files, ignore_index=True)
    sweeps = sweeps.assign(
        active=(sweeps.background_uv > settings.background_uv) & ~sweeps.is_approved,
        kept=False,
        counted=False,
        status=None,
    )
    sweeps["block"] = sweeps.groupby([*KEYS, *BLOCK_KEYS], dropna=False, sort=False).ngroup()
    blocks = _blocks(sweeps, settings, seed, notes)
    main, unclear = main_blocks(blocks, list(visits), settings)
    ratios, unpaired = ratios_to_test(blocks)
    blocks = blocks.assign(main=blocks.index.isin(main), ratio_to_test=ratios)
    sweeps["main"] = sweeps.block.isin(main)
    notes += unclear + unpaired + _doubts(blocks[blocks.main], settings)
    hemispheres = blocks.loc[main, MEP_TABLE].reset_index(drop=True)
    return Meps(sweeps[SWEEP_TABLE], blocks[BLOCK_TABLE], hemispheres, recruitment(sweeps, settings), sweeps, notes)


def _reviewed_files(runs: Sequence[Run], affected: str, settings: Tms, notes: list[Note]) -> list[pd.DataFrame]:
    measured, files = {}, []
    for run in runs:
        try:
            measured[run] = measure_file(run, settings)
        except RecordingError as error:
            notes.append(Note(run.participant_id, run.session, run.name, str(error), "recording"))
    for run, (table, warnings) in measured.items():
        twins = [own for other, (own, _) in measured.items() if other.name == run.name and other != run]
        elsewhere = {mark for own in twins for mark in own.mark} - {*table.mark}
        notes += applied_notes(run, review_file(table, run, elsewhere, settings, warnings))
        notes += [Note(run.participant_id, run.session, run.name, text, "warning") for text in warnings]
        keys = [run.participant_id, run.session, run.hemisphere, "AH" if run.hemisphere == affected else "UH"]
        files.append(table.assign(**dict(zip(KEYS, keys, strict=True))))
    return files


def _blocks(sweeps: pd.DataFrame, settings: Tms, seed: int, notes: list[Note]) -> pd.DataFrame:
    """Indexed by the sweeps' `block`. The sweeps get their verdicts."""
    rows = {}
    for number, own in sweeps.groupby("block"):
        first = own.iloc[0]
        who = first.participant_id, first.session
        row, verdicts, warnings = summarise(
            own, settings, generator(seed, "status", *who, first.hemisphere, block_name(first))
        )
        sweeps.loc[own.index, verdicts.columns] = verdicts
        sweeps.loc[own.index, "status"] = row.get("status")
        notes += [Note(*who, listing(own.file.unique()), text, "warning") for text in warnings]
        for (file, fault), numbers in own.sweep.groupby([own.file, verdicts.fault]):
            item = f"{first.hemisphere} hemisphere, sweeps {listing(numbers, 200)}"
            notes.append(Note(*who, item, f"In {file}: {fault}.", "sweep"))
        if row:
            rows[number] = first[[*KEYS, *BLOCK_KEYS]].to_dict() | row
    for (*who, file), own in sweeps.groupby(["participant_id", "session", "file"]):
        if not own.counted.any():
            reason = f"No sweep can be used: {listing(own.fault.unique())}. See tms.background_uv and tms.line_hz."
            notes.append(Note(who[0], who[1], file, reason, "recording"))
    return pd.DataFrame(list(rows.values()), list(rows)).reindex(columns=BLOCK_TABLE)


def _doubts(hemispheres: pd.DataFrame, settings: Tms) -> list[Note]:
    notes = []
    for row in hemispheres.itertuples():
        who = row.participant_id, row.session, f"{row.hemisphere} hemisphere"
        if row.review:
            reason = (
                "Its status is positive only because the average sweep is locked to the pulse. Look at the sweeps,"
                " and confirm it in the column mep_status."
            )
            notes.append(Note(*who, reason, "warning"))
        elif pd.isna(row.status):
            reason = (
                "No MEP status: nothing is clearly locked to the pulse, and a negative takes sure timing and"
                f" {settings.min_sweeps}"
                " whole sweeps (tms.min_sweeps)."
            )
            notes.append(Note(*who, reason, "warning" if row.present else "analysis"))
    for (person, session), own in hemispheres.groupby(["participant_id", "session"]):
        status = own.set_index("role").status.to_dict()
        if status == {"AH": "positive", "UH": "negative"}:
            reason = (
                "Only the affected hemisphere gives a MEP, which is rare. The sides may be swapped: check"
                " hemisphere, channel and paretic_hand."
            )
            notes.append(Note(person, session, "both hemispheres", reason, "warning"))
    return notes
