"""The types and limits of the settings of the MEPs."""

from typing import Literal, Self

from pydantic import model_validator

from rehabflow.study.fields import (
    Count,
    FileSettings,
    NonNegative,
    Positive,
    PositiveSpan,
    Several,
    Share,
    Side,
    Span,
)


class Tms(FileSettings):
    method: Literal["onset", "thesis"]
    response_ms: PositiveSpan
    line_hz: Positive
    present_uv: Positive
    noise_ratio: Positive
    background_uv: Positive
    drop_active: bool
    min_present_share: Share
    search_ms: PositiveSpan
    window_ms: Positive
    window_max_hz: Positive
    best_sweeps: Count
    stimulus_s: NonNegative | None
    channel: str | dict[Side, str] | None
    events: Several[str]
    sweep_s: Span

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.window_ms > self.search_ms[1] - self.search_ms[0]:
            raise ValueError("window_ms is longer than search_ms")
        if self.sweep_s[0] > 0 or self.sweep_s[1] * 1000 <= self.response_ms[1]:
            raise ValueError("sweep_s must hold the pulse and all of response_ms")
        return self
