"""The types and limits of the settings of decoding."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from rehabflow.study.fields import (
    Band,
    Channel,
    Count,
    Level,
    NonNegative,
    Positive,
    Section,
    Several,
    Span,
)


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
    screens: bool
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
    replay_dwell_s: NonNegative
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
