"""The kinds of value that settings take."""

import re
from typing import Annotated, Any, ClassVar, Literal, TypeVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

from rehabflow.core.sites import standard_name
from rehabflow.core.voltage import microvolts_in

T = TypeVar("T")


class Section(BaseModel):
    """A group of settings. Defaults and explanations are in config.yaml; types and limits are here."""

    model_config = ConfigDict(extra="forbid", frozen=True, coerce_numbers_to_str=True, allow_inf_nan=False)
    # Mappings in which a study's own entries stand alone. Any other mapping adds to the defaults.
    replaced_whole: ClassVar[tuple[str, ...]] = ()

    def check_beside(self, settings: Any) -> None:
        """Raise ValueError where this section does not fit the study's other settings."""

    def named_covariates(self) -> list[str]:
        """The columns of the participants sheet that this section asks for."""
        return []

    def named_cluster(self) -> str | None:
        return None


def _as_list(value: Any) -> Any:
    if value is None:
        return []
    return [value] if isinstance(value, str | int | float) else value


def _distinct(values: list[Any]) -> list[Any]:
    folded = [str(value).casefold() for value in values]
    for value, key in zip(values, folded, strict=True):
        if folded.count(key) > 1:
            raise ValueError(f"'{value}' is listed twice")
    return values


def _rising(span: tuple[float, float]) -> tuple[float, float]:
    if span[0] >= span[1]:
        raise ValueError("the first number must be below the second")
    return span


def _unit(value: Any) -> Any:
    return {1e6: "V", 1e3: "mV", 1.0: "uV"}.get(microvolts_in(str(value)) or 0, value)


def _word(value: str) -> str:
    if not re.fullmatch(r"[a-z][a-z0-9_]*", value):
        raise ValueError("a name starts with a letter, and holds only lower-case letters, digits and _")
    return value


Several = Annotated[list[T], BeforeValidator(_as_list), AfterValidator(_distinct)]
Positive = Annotated[float, Field(gt=0)]
NonNegative = Annotated[float, Field(ge=0)]
Count = Annotated[int, Field(ge=1)]
Share = Annotated[float, Field(ge=0, lt=1)]
Level = Annotated[float, Field(gt=0, lt=1)]
Span = Annotated[tuple[float, float], AfterValidator(_rising)]
PositiveSpan = Annotated[tuple[NonNegative, Positive], AfterValidator(_rising)]
Band = Annotated[tuple[Positive, Positive], AfterValidator(_rising)]
Unit = Annotated[Literal["V", "mV", "uV"], BeforeValidator(_unit)]
Word = Annotated[str, AfterValidator(_word)]
Channel = Annotated[str, AfterValidator(standard_name)]
Side = Literal["left", "right"]


class FileSettings(Section):
    """What a recording's file may leave unsaid."""

    unit: Unit | None
    trigger_channel: str | None
    stream: str | None
    variable: str | None
    axes: Several[Literal["samples", "channels", "sweeps", "trials"]]
    sampling_hz: Annotated[
        Positive | Annotated[str, Field(pattern="^[A-Za-z]")] | None, Field(union_mode="left_to_right")
    ]
    channel_names: Several[str]
    trigger_variable: str | None


Channels = Annotated[Several[Channel], Field(min_length=1)]
