"""The words of reports and figures, marked for gettext.

Each is a whole sentence or label with named placeholders, since another language orders its words differently:

    say("{arm} gained {points:.1f} points.", arm=arm, points=gain)
    say_n("{n} patient was left out.", "{n} patients were left out.", len(lost))

A value is put in as it is, so a user's text may hold braces. A list is put in as a listing.
"""

import string
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from gettext import NullTranslations
from typing import Any, TypeVar

Key = TypeVar("Key")
ENGLISH = NullTranslations()
LISTED = 30  # items of a list; `{names:8}` asks for another number
_catalogue = ENGLISH


@contextmanager
def speaking(catalogue: NullTranslations) -> Iterator[None]:
    global _catalogue
    before, _catalogue = _catalogue, catalogue
    try:
        yield
    finally:
        _catalogue = before


def say(text: str, /, **fields: Any) -> str:
    return _Filler().format(_catalogue.gettext(text), **fields)


def say_n(one: str, many: str, n: float, /, **fields: Any) -> str:
    """The form that suits the count, which is the placeholder `{n}`."""
    return _Filler().format(_catalogue.ngettext(one, many, int(n)), n=int(n), **fields)


def say_each(texts: Mapping[Key, str]) -> dict[Key, str]:
    """For a constant whose values are marked with N_, such as a table's headers."""
    return {key: say(text) for key, text in texts.items()}


def N_(text: str) -> str:
    """gettext's mark for a constant, which is translated later, by `say`."""
    return text


def Nn_(one: str, many: str) -> tuple[str, str]:
    """The same for the two forms of `say_n`."""
    return one, many


def listing(items: Iterable[object], limit: int = LISTED) -> str:
    """Items for a sentence, cut short when there are many."""
    texts = [str(item) for item in items]
    if len(texts) > limit:
        return say("{items} and {more} more", items=", ".join(texts[:limit]), more=len(texts) - limit)
    return ", ".join(texts) or say("none")


class _Filler(string.Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, list | tuple):
            shown = (f"{item:g}" if isinstance(item, float) else item for item in value)
            return listing(shown, int(format_spec or LISTED))
        return say("n/a") if value is None else format(value, format_spec)
