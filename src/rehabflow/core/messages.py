"""Messages as data: a code and its fields, from which any language can say the sentence and its remedy again.

A package declares its messages in its `messages.py`, and their codes start with the package's name:

    TOO_SLOW = Message("eeg.too_slow", N_("{rate_hz:g} Hz is too slow."), N_("Lower {setting}."))

    raise RecordingError(TOO_SLOW(rate_hz=rate_hz, setting="eeg.band_hz"))
"""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from rehabflow.core.files import plain
from rehabflow.core.language import ENGLISH, say, say_n, speaking

Text = str | tuple[str, str]  # the second has a singular and a plural, chosen by the field `n`
DECLARED: dict[str, "Phrase"] = {}


class Said(str):
    """A message with its fields filled in. As text it is the English sentence, followed by the remedy."""

    message: "Phrase"
    fields: dict[str, Any]

    def __new__(cls, message: "Phrase", fields: dict[str, Any]) -> "Said":
        with speaking(ENGLISH):
            said = super().__new__(cls, message.in_full(fields))
        said.message, said.fields = message, fields
        return said

    def __reduce__(self) -> tuple[Any, ...]:
        return Said, (self.message, self.fields)

    @property
    def code(self) -> str:
        return self.message.code

    def is_a(self, *messages: "Phrase") -> bool:
        return self.message in messages

    def sentence(self) -> str:
        """This and the next two are in the language that is being spoken."""
        return _filled(self.message.text, self.fields)

    def remedy(self) -> str:
        return _filled(self.message.remedy, self.fields)

    def in_full(self) -> str:
        return self.message.in_full(self.fields)

    def stored_fields(self) -> dict[str, Any]:
        """As JSON can hold them."""
        return {name: stored(value) for name, value in self.fields.items()}


@dataclass(frozen=True)
class Phrase:
    """Words that need no remedy: a note's item, a field of a message, or the record of something that was done.

    Calling it fills in its fields. Each is a number, a user's text, another Said, or a list of those.
    """

    code: str
    text: Text
    remedy: Text = ""

    def __post_init__(self) -> None:
        if DECLARED.setdefault(self.code, self) != self:
            raise ValueError(f"two messages have the code {self.code}")

    def __call__(self, **fields: Any) -> Said:
        return Said(self, {name: _field(value) for name, value in fields.items()})

    def in_full(self, fields: Mapping[str, Any]) -> str:
        return " ".join(_filled(part, fields) for part in (self.text, self.remedy) if part)


class Message(Phrase):
    """A fault or a doubt, and what its reader can do about it."""

    def __init__(self, code: str, text: Text, remedy: Text) -> None:
        super().__init__(code, text, remedy)


def _field(value: Any) -> Any:
    value = plain(value)
    if isinstance(value, str | int | float | None):
        return value
    if isinstance(value, set | frozenset):
        value = sorted(value)
    return [_field(item) for item in value] if isinstance(value, Iterable) else str(value)


def _filled(text: Text, fields: Mapping[str, Any]) -> str:
    shown = {name: _shown(value) for name, value in fields.items()}
    if isinstance(text, tuple):
        return say_n(*text, shown.pop("n"), **shown)
    return say(text, **shown) if text else ""


def _shown(value: Any) -> Any:
    if isinstance(value, list):
        return [_shown(item) for item in value]
    return value.in_full() if isinstance(value, Said) else value


def stored(value: Any) -> Any:
    """A field, as JSON can hold it."""
    if isinstance(value, Said):
        return {"code": value.code, "fields": value.stored_fields()}
    return [stored(item) for item in value] if isinstance(value, list) else value


def restored(value: Any) -> Any:
    """The inverse of `stored`."""
    if isinstance(value, dict):
        return find_message(value["code"])(**{name: restored(item) for name, item in value["fields"].items()})
    return [restored(item) for item in value] if isinstance(value, list) else value


def find_message(code: str) -> Phrase:
    if code not in DECLARED and (match := re.fullmatch(r"([a-z]+)\.\w+", code)):
        with suppress(ModuleNotFoundError):
            import_module(f"rehabflow.{match[1]}.messages")
    return DECLARED[code]
