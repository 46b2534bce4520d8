"""The types and limits of the settings of the feedback analysis."""

from typing import Annotated, Literal

from pydantic import Field

from rehabflow.study.fields import Band, Channel, Channels, Count, Level, Section, Several


class Feedback(Section):
    channels: Annotated[Several[Channel], Field(min_length=2)]
    task: str | None
    band_hz: Band
    laplacians: dict[Channel, Channels]
    permutations: Count
    surrogates: Count
    surrogate_alpha: Level
    alpha: Level
    engagement_channels: Channels
    band_power: Literal["mean", "sum"]
    predictor_exclude: Several[str]
