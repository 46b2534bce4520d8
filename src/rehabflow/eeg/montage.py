"""Finding the wanted channels in a file, and what their labels say about the montage."""

import re
from collections.abc import Mapping, Sequence

from rehabflow.core.errors import RecordingError
from rehabflow.core.language import listing
from rehabflow.core.sites import REFERENCE, standard_name
from rehabflow.study.settings import Eeg

BIOSEMI_LABEL = re.compile(r"(?:\d-)?[A-H]\d{1,2}")
BIOSEMI_BANK = {f"A{number}" for number in range(1, 9)}
BIOSEMI = (
    "Its labels are BioSemi's A1 to D32, in which {} is a socket and not the 10-20 place. Map the sockets in"
    " eeg.rename."
)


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
        own = [label for label in labels if renamed(label, rename).casefold() == name.casefold()]
        own = [label for label in own if _explicit(label, rename)] or own or _namesakes(name, labels, rename)
        if len(own) > 1:
            raise RecordingError(
                f"Both '{own[0]}' and '{own[1]}' are {name}. Give the right one that name in eeg.rename."
            )
        if own:
            found[name] = own[0]
    return found


def _namesakes(name: str, labels: Sequence[str], rename: Mapping[str, str]) -> list[str]:
    """Channels that the file gives one name, and that were numbered to tell them apart."""
    numbered = [label for label in labels if re.search(r"-\d+$", label) and not _explicit(label, rename)]
    own = [label for label in numbered if standard_name(label.rpartition("-")[0]).casefold() == name.casefold()]
    return own if len(own) > 1 else []


def missing_error(absent: Sequence[str], labels: Sequence[str], settings: Eeg) -> RecordingError:
    caution = f" {BIOSEMI.format('C3')}" if {*labels} >= BIOSEMI_BANK else ""
    return RecordingError(
        f"The channels {listing(absent)} are missing. The file has: {listing(labels, 80)}. Set"
        f" {settings.name_of('channels')} or eeg.rename.{caution}"
    )


def montage_warnings(found: Mapping[str, str], labels: Sequence[str], settings: Eeg) -> list[str]:
    warnings = []
    posing = [
        label for label in found.values() if BIOSEMI_LABEL.fullmatch(label) and not _explicit(label, settings.rename)
    ]
    if posing and {*labels} >= BIOSEMI_BANK:
        warnings.append(BIOSEMI.format(listing(posing)))
    suffixes = [REFERENCE.search(label.strip(". ")) for label in found.values()]
    references = sorted({suffix[1].upper() for suffix in suffixes if suffix})
    if len(references) > 1:
        warnings.append(
            f"Its channels have different references ({listing(references)}), which no average reference undoes, and"
            " which by itself makes the hemispheres differ. Export it against one reference."
        )
    return warnings
