"""The types and limits of the settings of the tDCS analysis."""

import math
import re
from collections.abc import Iterable
from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from rehabflow.core.sites import OLD_NAMES
from rehabflow.study.fields import Band, Channel, Channels, Count, Level, NonNegative, Positive, Section, Several, Word


class Tdcs(Section):
    replaced_whole = ("bands", "laplacians")

    sham: str
    laplacians: Annotated[dict[Channel, Channels], Field(min_length=1)]
    band_hz: Band
    remove_blinks: bool
    max_uv: Positive
    fisher_hz: Band
    bands: Annotated[dict[Word, Band], Field(min_length=1)]
    splits: Annotated[int, Field(ge=2)]
    test_share: Annotated[float, Field(gt=0, le=0.5)]
    permutations: Count
    alpha: Level
    thesis_alpha: Level
    welch: bool
    densities_ma_cm2: dict[str, NonNegative]
    electrode_cm2: Positive

    @property
    def channels(self) -> list[str]:
        return list(dict.fromkeys(name for centre, around in self.laplacians.items() for name in (centre, *around)))

    def is_sham(self, condition: str) -> bool:
        return condition.casefold() == self.sham.casefold()

    def density(self, condition: str) -> float | None:
        return next(
            (density for name, density in self.densities_ma_cm2.items() if name.casefold() == condition.casefold()),
            None,
        )

    def current_ua(self, condition: str) -> float | None:
        density = self.density(condition)
        return None if density is None else 1000 * density * self.electrode_cm2

    def in_order(self, conditions: Iterable[str]) -> list[str]:
        """Sham, then by density, and then by name with its numbers as numbers."""

        def place(name: str) -> tuple[bool, float, list[str]]:
            density = self.density(name)
            parts = [part.zfill(9) if part.isdigit() else part for part in re.split(r"(\d+)", name)]
            return not self.is_sham(name), math.inf if density is None else density, parts

        return sorted({*conditions}, key=place)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if any(
            low < self.band_hz[0] or high > self.band_hz[1] or high - low < 1
            for low, high in [self.fisher_hz, *self.bands.values()]
        ):
            raise ValueError("fisher_hz and each of bands must lie inside band_hz, and be at least 1 Hz wide")
        return self


def _standard_place(name: str) -> str:
    if not re.fullmatch(r"[A-Za-z]{1,3}(z|\d{1,2}h?)", name, re.IGNORECASE):
        raise ValueError("an electrode has a 10-05 name, such as C3 or FCC1h")
    return OLD_NAMES.get(name.upper(), name)


Place = Annotated[str, AfterValidator(_standard_place)]
Places = Annotated[Several[Place], Field(min_length=1)]


class Montage(Section):
    """The current is shared equally among the anodes, and among the cathodes."""

    anodes: Places
    cathodes: Places
    target: Place | None = None  # the field is read under it; null is the first of `active`

    @property
    def active(self) -> list[str]:
        """The electrodes whose density is the dose: the centre of a ring, whatever its polarity."""
        return self.cathodes if len(self.cathodes) < len(self.anodes) else self.anodes

    @model_validator(mode="after")
    def _apart(self) -> Self:
        if {name.casefold() for name in self.anodes} & {name.casefold() for name in self.cathodes}:
            raise ValueError("an electrode is both an anode and a cathode")
        return self


class ElectricField(Section):
    montages: dict[str, Montage]
    bem: str | None
    trans: str | None

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if bool(self.bem) != bool(self.trans):
            raise ValueError("bem and trans go together")
        return self
