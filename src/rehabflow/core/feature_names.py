"""Name templates such as `erd_{band}_{site}`, and the names in a ready-made sheet that fit one in any letter case."""

import re
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from string import Formatter
from typing import Any

from rehabflow.core.sites import standard_name

_REGION = r"(?:[fctp]|[a-z]{1,2}\d{1,2})"


def _spell_place(text: str) -> str:
    """`f_c_ah` is `F_C_AH`, and `fc5_uh` is `FC5_UH`."""
    return "_".join(standard_name(word) if re.search(r"\d|z", word, re.I) else word.upper() for word in text.split("_"))


def _spell_region(text: str) -> str:
    return "all" if text.lower() == "all" else text.upper()


def _spell_condition(text: Any) -> str:
    """It is an optional ending, so it brings its own underscore."""
    words = re.sub(r"\W+", "_", text.lower()).strip("_") if isinstance(text, str) else ""
    return f"_{words}" if words else ""


# What may stand for each placeholder, and its standard spelling.
PARTS: dict[str, tuple[str, Callable[[Any], str]]] = {
    "band": (r"\w+?", str.lower),
    "site": (rf"{_REGION}_[au]h|[a-z]{{1,2}}z", _spell_place),
    "pair": (rf"{_REGION}_{_REGION}_[au]h", _spell_place),
    "role": ("[au]h", str.upper),
    "region": ("[au]h|all", _spell_region),
    "condition": (r"(?:_\w+)?", _spell_condition),
}


@cache
def placeholders(template: str) -> list[str]:
    return [part for _, part, _, _ in Formatter().parse(template) if part]


def fill(template: str, parts: Mapping[str, Any]) -> str:
    """A measure's name from a table's cells, which are spelled as the study spells them."""
    if "{condition}" in template:
        parts = {**parts, "condition": _spell_condition(parts.get("condition"))}
    return template.format_map(parts)


@cache
def _pattern(template: str) -> re.Pattern[str]:
    pieces = Formatter().parse(template)
    return re.compile(
        "".join(re.escape(text) + (f"(?P<{part}>{PARTS[part][0]})" if part else "") for text, part, _, _ in pieces),
        re.IGNORECASE,
    )


def parts_in(template: str, name: str) -> dict[str, str] | None:
    """In their standard spelling; None where the name does not fit."""
    match = _pattern(template).fullmatch(name)
    return {part: PARTS[part][1](text) for part, text in match.groupdict().items()} if match else None


def best_fit(templates: Iterable[str], name: str) -> tuple[str, dict[str, str]] | None:
    """Of the templates that fit, that with the most fixed letters: `erd_db_alpha_Cz` is not of a band `db_alpha`."""
    for template in sorted(templates, key=lambda template: -len(re.sub(r"\{\w+\}", "", template))):
        if (parts := parts_in(template, name)) is not None:
            return template, parts
    return None


def names_in(joined: object, known: Iterable[str]) -> list[str]:
    """Those of `known` that a cell joins by +. A name may hold a + itself, so the cell is never split."""
    return [name for name in known if isinstance(joined, str) and f"+{name}+" in f"+{joined}+"]
