"""The types and limits of the dyskinesia analysis's settings."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from rehabflow.study.fields import (
    Band,
    Count,
    FileSettings,
    Level,
    NonNegative,
    Positive,
    Section,
    Several,
    Share,
    Side,
    Word,
)

Percentile = Annotated[float, Field(gt=0, lt=100)]


class Sensor(Section):
    channels: Annotated[Several[str], Field(min_length=1, max_length=3)]
    side: Side


class Lfp(FileSettings):
    replaced_whole = ("bands",)

    channels: dict[Side, Annotated[Several[str], Field(min_length=1, max_length=2)]]
    emg: dict[str, Sensor]
    accelerometers: dict[str, Sensor]
    line_hz: Positive
    notch_quality: Positive
    band_hz: Band
    emg_band_hz: Band
    period_s: Positive
    window_s: Positive
    overlap: Share
    bands: Annotated[dict[Word, Band], Field(min_length=1)]
    multitaper_from_hz: Positive
    sweet_spot_mm: dict[Side, tuple[float, float, float]]
    alpha: Level
    svm_c: Positive
    stray_share: Share
    artefact_ratio: Positive | None
    min_onset_s: Count
    event_bands: Several[Word]
    event_percentile: Percentile
    sweep_percentiles: Several[Percentile]
    min_event_s: Positive
    tie_s: NonNegative
    bilateral_share: Level
    published: bool

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.window_s > self.period_s:
            raise ValueError("window_s is longer than period_s")
        for name, (low, high) in self.bands.items():
            if low < self.band_hz[0] or high > self.band_hz[1] or high - low < 2 / self.window_s:
                raise ValueError(f"the band {name} must lie inside band_hz, and be at least 2 / window_s wide")
        if {*self.event_bands} - {*self.bands}:
            raise ValueError("event_bands names a band that is not in bands")
        if {*self.emg} & {*self.accelerometers} or any(len(sensor.channels) > 1 for sensor in self.emg.values()):
            raise ValueError("each sensor needs a name of its own, and an EMG sensor has one channel")
        return self
