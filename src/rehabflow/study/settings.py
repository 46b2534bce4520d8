"""The type and limits of every setting in config.yaml."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from rehabflow.study.bci_settings import Decoding, Feedback, Gait, Tdcs
from rehabflow.study.fields import (
    Band,
    Channel,
    Count,
    FileSettings,
    Level,
    NonNegative,
    Positive,
    PositiveSpan,
    Section,
    Several,
    Share,
    Side,
    Span,
    Word,
)
from rehabflow.study.lfp_settings import Lfp


class Scale(Section):
    label: str | None = None
    min: float
    max: float
    mcid: Positive | None = None
    higher_is_better: bool = True

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.min >= self.max:
            raise ValueError("min must be below max")
        return self

    @property
    def best(self) -> float:
        return self.max if self.higher_is_better else self.min


class SheetSettings(Section):
    path: str | None
    worksheet: str | None
    columns: dict[str, str]
    decimal: Literal["point", "comma"] | None


class Sheets(Section):
    participants: SheetSettings
    clinical: SheetSettings
    recordings: SheetSettings
    baseline: SheetSettings
    change: SheetSettings
    slope: SheetSettings
    published_models: SheetSettings
    date_order: Literal["day_first", "month_first"] | None


class Eeg(FileSettings):
    channels: Annotated[Several[Channel], Field(min_length=2)]
    rename: dict[str, Channel]
    events: dict[str, Annotated[Several[str], Field(min_length=1)]]
    rejected_events: Several[str]
    unlabelled_events: Several[str]
    reference: Literal["average", "none"]
    line_hz: Positive
    band_hz: Band
    filter_order: Annotated[int, Field(ge=2)] | None
    rest_s: Span
    task_s: Span
    pad_s: NonNegative
    bands: Annotated[dict[Word, PositiveSpan], Field(min_length=1)]
    drop_share: Share
    min_trials: Annotated[int, Field(ge=2)]
    max_bad_share: Share
    noisy_ratio: Annotated[float, Field(gt=1)]
    plausible_uv: PositiveSpan
    remove_blinks: bool
    blink_channels: Several[Channel]
    blink_correlation: Level
    blink_window_s: Positive
    blink_fit: Literal["run", "trial"]
    label_variable: str | None
    cue_s: float | None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for name, (low, high) in self.bands.items():
            if low < self.band_hz[0] or high > self.band_hz[1]:
                raise ValueError(f"the band {name} reaches outside band_hz, which the filter removes")
        if max(self.rest_s[0], self.task_s[0]) < min(self.rest_s[1], self.task_s[1]):
            raise ValueError("rest_s and task_s overlap")
        if {*self.events.get("left", [])} & {*self.events.get("right", [])}:
            raise ValueError("events gives one label to both left and right")
        return self

    @property
    def active_tasks(self) -> list[str]:
        """Every task but one named `rest`, whose cues ask for no movement."""
        return [task for task in self.events if task != "rest"]

    @property
    def trial_s(self) -> tuple[float, float]:
        """The stretch that must lie inside the recording."""
        return min(self.rest_s[0], self.task_s[0]), max(self.rest_s[1], self.task_s[1])


class Erd(Section):
    cycles: Positive
    step_hz: Positive
    step_s: Positive
    feature: Literal["erd", "erd_pooled"]


class Coherence(Section):
    taper: Literal["dpss", "hann"]
    half_bandwidth_hz: Positive
    trials: Literal["kept", "all"]
    equal_trials: bool
    regions: Several[str]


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


class Strength(Section):
    max_cv: Positive


class Association(Section):
    families: Several[str]
    search: Literal["auto", "exhaustive", "stepwise"]
    max_subsets: Count
    max_shuffled_subsets: Count
    max_terms: Count
    enter_p: Level
    remove_p: Level
    correlated_p: Share
    max_missing_share: Share
    min_participants: Annotated[int, Field(ge=4)]
    permutations: Annotated[int, Field(ge=0)]
    adjust_for: Several[str]
    alpha: Level

    @model_validator(mode="after")
    def _terminates(self) -> Self:
        if self.enter_p > self.remove_p:
            raise ValueError("enter_p must not be above remove_p, or a term could enter and leave for ever")
        return self


class Prognosis(Section):
    covariates: Several[str]
    trees: Count
    splits: Count
    test_share: Level
    proportion: Positive
    interval_level: Level
    bootstraps: Count
    min_participants: Annotated[int, Field(ge=5)]


class Validation(Section):
    leave_one_out_up_to: Count
    folds: Annotated[int, Field(ge=3)]


class Bids(Section):
    tasks: Several[str]


class Download(Section):
    dataset: Literal["physionet"] | None
    local_copy: str | None
    allow: bool


class Simulate(Section):
    design: Literal["recovery", "feedback", "tdcs", "gait", "dyskinesia"] | None
    size: Literal["tiny", "small", "thesis"]


class Settings(Section):
    analyses: Annotated[
        Several[Literal["recovery", "decoding", "feedback", "tdcs", "gait", "dyskinesia"]], Field(min_length=1)
    ]
    preset: Literal["bci_iv_2a", "bci_iv_2b", "openbci_cyton"] | None
    description: str | None
    simulated: bool
    seed: Annotated[int, Field(ge=0, lt=2**32)]
    visits: Annotated[Several[str], Field(min_length=1)]
    periods: list[tuple[str, str]]
    outcomes: Several[Word]
    scales: dict[Word, Scale]
    sheets: Sheets
    eeg: Eeg
    erd: Erd
    coherence: Coherence
    tms: Tms
    strength: Strength
    association: Association
    prognosis: Prognosis
    validation: Validation
    decoding: Decoding
    feedback: Feedback
    tdcs: Tdcs
    gait: Gait
    lfp: Lfp
    bids: Bids
    download: Download
    simulate: Simulate

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for outcome in self.outcomes:
            if outcome not in self.scales:
                raise ValueError(f"the outcome {outcome} is not declared under scales")
        bounds = [self.visits.index(visit) for period in self.periods for visit in period if visit in self.visits]
        if self.periods and not (
            len(self.periods) * 2 == len(bounds) == 4 and bounds[0] < bounds[1] <= bounds[2] < bounds[3]
        ):
            raise ValueError("periods must be two pairs of `visits`, in their order")
        shortest_s = min(self.eeg.rest_s[1] - self.eeg.rest_s[0], self.eeg.task_s[1] - self.eeg.task_s[0])
        if self.erd.step_s > shortest_s:
            raise ValueError("erd.step_s is longer than eeg.rest_s or eeg.task_s")
        spacing_hz = max(self.erd.step_hz, 1 / (self.eeg.task_s[1] - self.eeg.task_s[0]))
        if any(high - low < spacing_hz for low, high in self.eeg.bands.values()):
            raise ValueError(f"eeg.bands holds a band narrower than the {spacing_hz:g} Hz between frequencies")
        return self

    @property
    def crossover_periods(self) -> list[tuple[str, str]]:
        """The first and last visit of each period; empty where the visits leave them in doubt."""
        if not self.periods and (len(self.visits) == 3 or self.visits[:3] == ["pre", "post1", "post2"]):
            return list(pairwise(self.visits[:3]))
        return self.periods

    @property
    def is_simulated(self) -> bool:
        return self.simulated or self.simulate.design is not None

    @property
    def supplies_recordings(self) -> bool:
        """Whether a rule writes the recordings."""
        return bool(self.simulate.design or self.download.dataset)

    @property
    def covariates(self) -> list[str]:
        """Every column of the participants sheet that a model asks for."""
        names = [*self.prognosis.covariates, *self.association.adjust_for]
        return [name for name in dict.fromkeys(names) if name != "baseline_score"]
