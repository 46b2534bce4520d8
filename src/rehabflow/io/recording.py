"""What every reader returns."""

import re
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from rehabflow.core.errors import RecordingError

CUT_SHORT = "The file is cut short: {}. Copy it again from the recording computer."
MICROVOLTS = {"v": 1e6, "volt": 1e6, "mv": 1e3, "millivolt": 1e3, "uv": 1.0, "microvolt": 1.0, "nv": 1e-3}


class Event(NamedTuple):
    onset_s: float
    label: str


class Gap(NamedTuple):
    """A stretch that no trial may touch. A break in time has no length."""

    start_s: float
    stop_s: float
    reason: str


@dataclass
class Recording:
    """A continuous recording. `fetch(channel indices, start, stop)` reads samples, in microvolts, on demand."""

    channels: list[str]
    rate_hz: float
    n_samples: int
    fetch: Callable[[list[int], int, int], np.ndarray]
    events: list[Event] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)
    marked_bad: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def duration_s(self) -> float:
        return self.n_samples / self.rate_hz

    def read_uv(self, channels: Sequence[str], start: int = 0, stop: int | None = None) -> np.ndarray:
        """Channels x samples."""
        return self.fetch(
            [self.channels.index(name) for name in channels], start, self.n_samples if stop is None else stop
        )

    def gap_in(self, start_s: float, stop_s: float) -> Gap | None:
        slack_s = 0.5 / self.rate_hz
        return next((g for g in self.gaps if g.start_s < stop_s - slack_s and g.stop_s > start_s + slack_s), None)


def microvolts_in(unit: str | None) -> float | None:
    """None for what is not a unit of voltage."""
    return MICROVOLTS.get(re.sub("[µμ]", "u", (unit or "").strip().lower()).removesuffix("s"))


def scale_to_uv(stated: str | None, declared: str | None) -> float:
    """The file's own unit, or else the settings'."""
    scale = microvolts_in(stated) or microvolts_in(declared)
    if not scale:
        raise RecordingError("The file states no unit. Set `unit` to V, mV or uV in this modality's settings.")
    return scale


def stretches(flags: np.ndarray) -> list[tuple[int, int]]:
    """Start and stop of each run of True."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    return list(zip(edges[::2].tolist(), edges[1::2].tolist(), strict=True))


@contextmanager
def parsing(format_name: str) -> Iterator[list[warnings.WarningMessage]]:
    """Wrap a call into a format's library, and nothing of our own: a damaged file can make those raise anything."""
    try:
        with warnings.catch_warnings(record=True, action="always") as caught:
            yield caught
    except (MemoryError, ImportError):
        raise
    except Exception as error:
        cause = re.sub(r"(?<![\w.])/[^\s'\"]*/", "", " ".join(str(error).split()))[:200] or type(error).__name__
        raise RecordingError(f"The file cannot be read as {format_name} ({cause}). Copy or export it again.") from error
