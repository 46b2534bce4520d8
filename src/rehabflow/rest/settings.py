"""The types and limits of the settings of resting EEG."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from rehabflow.study.fields import Band, Positive, Section


class Rest(Section):
    band_hz: Band
    window_s: Annotated[float, Field(ge=1)]
    max_uv: Positive
    min_s: Positive

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.band_hz[0] > 1 or self.band_hz[1] < 30:
            raise ValueError("band_hz must hold 1 to 30 Hz, over which the measures are defined")
        return self
