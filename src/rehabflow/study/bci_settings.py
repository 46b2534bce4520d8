"""The types and limits of the settings of decoding and of the training studies."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from rehabflow.study.fields import Band, Channel, Count, Level, NonNegative, Positive, Section, Several, Span, Word

Channels = Annotated[Several[Channel], Field(min_length=1)]


class Decoding(Section):
    decoders: Annotated[
        Several[Literal["csp_lda", "fbcsp_lda", "fbcsp_pso_lda", "eegnet", "tangent_lr", "transfer"]],
        Field(min_length=1),
    ]
    contrasts: Several[Literal["task_vs_rest", "left_vs_right", "all_classes"]]
    schemes: Annotated[Several[Literal["runs", "previous_session", "shuffled"]], Field(min_length=1)]
    sessions: Literal["all", "therapy"]
    window_s: Span
    band_hz: Band
    reference: Literal["average", "none"]
    min_trials: Annotated[int, Field(ge=4)]
    blocks: Annotated[int, Field(ge=2)]
    csp_filters: Count
    bank_width_hz: Positive
    bank_filters: Count
    bank_features: Count
    swarm_particles: Count
    swarm_iterations: Count
    eegnet_epochs: Count
    eegnet_patience: Count
    pool_worth: Positive
    max_pool: Count
    replay_window_s: Annotated[float, Field(ge=0.1)]
    replay_step_s: Positive
    replay_threshold: Level
    explore_channels: Several[Channel]
    explore_band_hz: Band
    explore_s: Span

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.explore_s[0] >= 0 or self.explore_s[1] < 1:
            raise ValueError("explore_s must start before the cue, and last until at least 1 s after it")
        if self.window_s[1] - self.window_s[0] < 0.5:
            raise ValueError("window_s must be at least 0.5 s long")
        return self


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


class Tdcs(Section):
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


class Gait(Section):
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
