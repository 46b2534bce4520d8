"""The types and limits of the settings of the gait analysis."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from rehabflow.study.fields import Band, Channel, Channels, Positive, Section, Several, Word


class Gait(Section):
    replaced_whole = ("bands",)

    channels: Annotated[Several[Channel], Field(min_length=2)]
    neighbours: dict[Channel, Channels]
    map_channel: Channel
    band_hz: Band
    bands: Annotated[dict[Word, Band], Field(min_length=1)]
    chosen_width_hz: Annotated[int, Field(ge=1, le=20)]
    smooth_s: Positive
    trend_s: Positive
    step_s: Positive

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.step_s >= self.trend_s:
            raise ValueError("step_s must be shorter than trend_s")
        return self
