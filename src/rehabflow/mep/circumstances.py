"""Which muscle and which block a study's MEPs are of, so that unlike ones are not pooled."""

import re
from collections.abc import Mapping

import pandas as pd

from rehabflow.core.kinds import Circumstance
from rehabflow.mep.choice import is_paired
from rehabflow.study.settings import Settings

# The usual abbreviations of the muscles of TMS, alone or with a side's letter: FDI, RFDI, FDI_L.
MUSCLE = re.compile(r"(?<![a-z])[lr]?(fdi|apb|adm|fpb|ec[ru]|fc[ru]|edc|fds|bb|tb|ta|sol)[lr]?(?![a-z])", re.IGNORECASE)


def circumstances(tables: Mapping[str, pd.DataFrame], settings: Settings) -> list[Circumstance]:
    """Names may differ for the same thing, so only a known muscle and the kind of pulse must agree."""
    if not len(blocks := tables.get("mep", pd.DataFrame())):
        return []
    names = {str(name): MUSCLE.search(str(name)) for name in blocks.channel.dropna()}
    muscles = {match[1].upper() for match in names.values() if match}
    channels = muscles | {name.upper() for name, match in names.items() if not match}
    pulses = {"paired" if paired else "single" for paired in is_paired(blocks)}
    intervals = {f"{interval_ms:g} ms" for interval_ms in blocks.interval_ms.dropna()}
    conditions = {str(name).casefold() for name in blocks.condition.dropna()}
    intensity = settings.tms.main_block and settings.tms.main_block.intensity
    return [
        Circumstance("tms.channel", "muscles", sorted(muscles), must_agree=True),
        Circumstance("tms.channel", "EMG channels", sorted(channels)),
        Circumstance("tms.main_block", "pulses", sorted(pulses), must_agree=True),
        Circumstance("tms.main_block", "intervals between pulses", sorted(intervals), must_agree=True),
        Circumstance("tms.main_block", "conditions", sorted(conditions)),
        Circumstance("tms.main_block", "chosen intensities", [f"{intensity:g}"] if intensity else []),
    ]
