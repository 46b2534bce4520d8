"""Which block stands for a hemisphere in each session, and which one a paired block is compared with."""

import re

import pandas as pd

from rehabflow.core.language import listing
from rehabflow.core.notes import Note
from rehabflow.mep.columns import BLOCK_KEYS
from rehabflow.mep.settings import Tms

PAIRED = re.compile(r"(?<![a-z])([sl]ic[if]|icf|[sl]ai|ihi|cbi|pp|paired|pareado|conditioned)(?![a-z])", re.IGNORECASE)
SINGLE = re.compile(r"(?<![a-z])(test|ts|sp|single|unconditioned|rest|simple)(?![a-z])", re.IGNORECASE)


def block_name(row: pd.Series) -> str:
    forms = {"channel": "{}", "condition": "{}", "intensity": "{:g}%", "interval_ms": "{:g} ms apart"}
    return " ".join(form.format(row[key]) for key, form in forms.items() if pd.notna(row[key])) or "unnamed"


def _named(blocks: pd.DataFrame, pattern: re.Pattern[str]) -> pd.Series:
    return blocks.condition.map(lambda name: isinstance(name, str) and bool(pattern.search(name))).astype(bool)


def is_paired(blocks: pd.DataFrame) -> pd.Series:
    return blocks.interval_ms.notna() | (_named(blocks, PAIRED) & ~_named(blocks, SINGLE))


def _narrowed(blocks: pd.DataFrame, wanted: pd.Series) -> pd.DataFrame:
    return blocks[wanted] if wanted.any() else blocks


def _single_pulse(blocks: pd.DataFrame) -> pd.DataFrame:
    blocks = _narrowed(blocks, ~is_paired(blocks))
    return _narrowed(blocks, _named(blocks, SINGLE) | blocks.condition.isna())


def main_blocks(blocks: pd.DataFrame, visits: list[str], settings: Tms) -> tuple[list[int], list[Note]]:
    """The index of one block for each session and hemisphere of one participant."""
    chosen, notes = [], []
    for (person, side), own in blocks.groupby(["participant_id", "hemisphere"], sort=False):
        item, options = f"{side} hemisphere", {}
        for session, found in own.groupby("session", sort=False):
            if len(asked := _asked_for(found, settings)):
                options[session] = _single_pulse(asked)
            else:
                reason = f"It has no block that tms.main_block names, only: {_names(found)}."
                notes.append(Note(person, session, item, reason, "analysis"))
        assessed = [found for session, found in options.items() if session in visits] or list(options.values())
        shared = set.intersection(*({*found.intensity.dropna()} for found in assessed)) if assessed else set()
        for session, found in options.items():
            main, doubts = _strongest(found, shared)
            chosen.append(main.name)
            notes += [Note(person, session, item, reason, "warning") for reason in doubts]
        compared = own[own.index.isin(chosen) & own.session.isin(visits)]
        if any(compared[key].nunique(dropna=key == "channel") > 1 for key in BLOCK_KEYS):
            names = listing(f"{block_name(row)} at {row.session}" for _, row in compared.iterrows())
            reason = (
                f"Its visits share no block ({names}), so a change in the MEP may come from that. See tms.main_block."
            )
            notes.append(Note(person, None, item, reason, "warning"))
    return sorted(chosen), notes


def _strongest(blocks: pd.DataFrame, shared: set[float]) -> tuple[pd.Series, list[str]]:
    """A session's block at the highest of the intensities that all visits share, and any doubts about it."""
    found = _narrowed(blocks, blocks.intensity.isin(shared) | blocks.intensity.isna())
    found = found[found.intensity.isna() | (found.intensity == found.intensity.max())]
    main = found.sort_values("intensity", na_position="first", kind="stable").iloc[0]
    doubts = []
    if len(found) > 1:
        doubts.append(
            f"Any of the blocks {_names(found)} could stand for it, and {block_name(main)} is used. Choose in"
            " tms.main_block."
        )
    stronger = blocks[blocks.intensity > main.intensity]
    if main.status != "positive" and (stronger.status == "positive").any():
        doubts.append(
            f"It has no MEP in {block_name(main)}, which is used, but has one at a higher intensity. See"
            " tms.main_block."
        )
    return main, doubts


def _names(blocks: pd.DataFrame) -> str:
    return listing(blocks.apply(block_name, axis=1))


def _asked_for(blocks: pd.DataFrame, settings: Tms) -> pd.DataFrame:
    wanted = settings.main_block.model_dump(exclude_none=True) if settings.main_block else {}
    for key, value in wanted.items():
        if isinstance(value, str):
            blocks = blocks[blocks[key].astype(str).str.casefold() == value.casefold()]
        else:
            blocks = blocks[blocks[key] == value]
    return blocks


def ratios_to_test(blocks: pd.DataFrame) -> tuple[pd.Series, list[Note]]:
    """Each paired block's mean amplitude over that of the test pulse alone, absent MEPs included."""
    ratios, notes, paired = pd.Series(float("nan"), blocks.index), [], is_paired(blocks)
    for index, row in blocks[paired].iterrows():
        alike = (blocks.session == row.session) & (blocks.hemisphere == row.hemisphere) & ~paired
        same_muscle = blocks.channel.isna() if pd.isna(row.channel) else blocks.channel.isin([row.channel])
        tests = blocks[alike & same_muscle]
        tests = tests[tests.intensity.isna() | pd.isna(row.intensity) | (tests.intensity == row.intensity)]
        tests = _single_pulse(_narrowed(tests, (tests.intensity == row.intensity) | _named(tests, SINGLE)))
        if len(tests) == 1 and tests.status.iloc[0] != "negative":
            ratios[index] = row.amplitude_all_uv / tests.amplitude_all_uv.iloc[0]
        else:
            reason = (
                f"No ratio_to_test for {block_name(row)}: it needs one block of test pulses alone, of the same"
                " intensity and with a MEP."
            )
            notes.append(Note(row.participant_id, row.session, f"{row.hemisphere} hemisphere", reason, "analysis"))
    return ratios, notes
