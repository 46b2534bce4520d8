"""The types and limits of the settings of the tDCS analysis."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from rehabflow.study.fields import Band, Channel, Channels, Count, Level, NonNegative, Positive, Section, Word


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

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if any(
            low < self.band_hz[0] or high > self.band_hz[1] or high - low < 1
            for low, high in [self.fisher_hz, *self.bands.values()]
        ):
            raise ValueError("fisher_hz and each of bands must lie inside band_hz, and be at least 1 Hz wide")
        return self
