"""Finding the wanted channels in a file, and what their labels say about the montage."""

import re
from collections.abc import Mapping, Sequence

from rehabflow.core.errors import RecordingError
from rehabflow.core.messages import Said
from rehabflow.core.sites import REFERENCE, standard_name
from rehabflow.eeg import messages
from rehabflow.study.settings import Eeg

BIOSEMI_LABEL = re.compile(r"(?:\d-)?[A-H]\d{1,2}")
BIOSEMI_BANK = {f"A{number}" for number in range(1, 9)}


def renamed(label: str, rename: Mapping[str, str]) -> str:
    return _explicit(label, rename) or standard_name(label)


def _explicit(label: str, rename: Mapping[str, str]) -> str | None:
    return next(
        (ours for theirs, ours in rename.items() if theirs.strip().casefold() == label.strip().casefold()), None
    )


def match_channels(labels: Sequence[str], wanted: Sequence[str], rename: Mapping[str, str]) -> dict[str, str]:
    """Standard name -> the file's label, for the wanted channels that the file has. A renamed one comes first."""
    found = {}
    for name in wanted:
        matching = [label for label in labels if renamed(label, rename).casefold() == name.casefold()]
        matching = (
            [label for label in matching if _explicit(label, rename)] or matching or _namesakes(name, labels, rename)
        )
        if len(matching) > 1:
            raise RecordingError(messages.TWO_LABELS(first=matching[0], second=matching[1], name=name))
        if matching:
            found[name] = matching[0]
    return found


def _namesakes(name: str, labels: Sequence[str], rename: Mapping[str, str]) -> list[str]:
    """Channels that the file gives one name, and that were numbered to tell them apart."""
    numbered = [label for label in labels if re.search(r"-\d+$", label) and not _explicit(label, rename)]
    matching = [label for label in numbered if standard_name(label.rpartition("-")[0]).casefold() == name.casefold()]
    return matching if len(matching) > 1 else []


def missing_error(absent: Sequence[str], labels: Sequence[str], settings: Eeg) -> RecordingError:
    message = messages.CHANNELS_MISSING_BIOSEMI if {*labels} >= BIOSEMI_BANK else messages.CHANNELS_MISSING
    return RecordingError(message(absent=absent, labels=labels, setting=settings.name_of("channels")))


def montage_warnings(found: Mapping[str, str], labels: Sequence[str], settings: Eeg) -> list[Said]:
    warnings = []
    posing = [
        label for label in found.values() if BIOSEMI_LABEL.fullmatch(label) and not _explicit(label, settings.rename)
    ]
    if posing and {*labels} >= BIOSEMI_BANK:
        warnings.append(messages.BIOSEMI_SOCKETS(labels=posing))
    suffixes = [REFERENCE.search(label.strip(". ")) for label in found.values()]
    references = sorted({suffix[1].upper() for suffix in suffixes if suffix})
    if len(references) > 1:
        warnings.append(messages.MIXED_REFERENCES(references=references))
    return warnings
