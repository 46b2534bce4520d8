"""YAML in which every scalar is text until a setting gives it a type, so `007`, `no` and `1:30` stay as written."""

from pathlib import Path
from typing import Any

import yaml

from rehabflow.core.errors import refusal
from rehabflow.study.text import decode, read_bytes, tidy

MAX_MB = 1
MAX_DEPTH = 20
MAX_ALIASES = 100
MAX_VALUES = 50_000
NULLS = {"", "~", "null", "Null", "NULL"}
Loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)

Place = tuple[str | int, ...]


class YamlFile:
    """`content` is the file's mapping, and `lines` the line of each key."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.lines: dict[Place, int] = {}
        self._values = 0
        text = decode(read_bytes(path, MAX_MB), path).replace("\xa0", " ")
        try:
            self._check_size(text)
            root = yaml.compose(text, Loader)
        except yaml.YAMLError as error:
            if "nesting depth" in str(error):
                raise self._too_large(1) from None
            mark = getattr(error, "problem_mark", None)
            fault = f"this is not valid YAML ({getattr(error, 'problem', None) or getattr(error, 'reason', '')})"
            remedy = "Indent with spaces, not tabs; close every bracket; put Windows paths in 'single quotes'."
            raise refusal(path, f"line {mark.line + 1}" if mark else "", fault, remedy) from None
        content = self._build(root, ()) if root else None
        if not isinstance(content, dict | None):
            raise refusal(
                path, "line 1", "this is not a list of settings", "Write lines such as `visits: [pre, post]`."
            )
        self.content: dict[str, Any] = content or {}

    def _check_size(self, text: str) -> None:
        depth = aliases = 0
        for event in yaml.parse(text, Loader):
            depth += isinstance(event, yaml.CollectionStartEvent) - isinstance(event, yaml.CollectionEndEvent)
            aliases += isinstance(event, yaml.AliasEvent)
            if depth > MAX_DEPTH or aliases > MAX_ALIASES:
                raise self._too_large(getattr(event.start_mark, "line", 0) + 1)

    def _too_large(self, line: int) -> Exception:
        fault = f"past the limit of {MAX_DEPTH} levels of nesting, {MAX_ALIASES} aliases or {MAX_VALUES} values"
        return refusal(self.path, f"line {line}", fault, "Write the settings out plainly.")

    def _build(self, node: yaml.Node, place: Place) -> Any:
        self._values += 1
        if self._values > MAX_VALUES or len(place) > MAX_DEPTH:
            raise self._too_large(node.start_mark.line + 1)
        if isinstance(node, yaml.ScalarNode):
            if node.style:
                return node.value
            if node.value[:1] in "“”‘’" and node.value:
                place_text = f"line {node.start_mark.line + 1}"
                raise refusal(self.path, place_text, f"{node.value} has curly quotes", "Use straight quotes.")
            return None if node.value in NULLS else tidy(node.value)
        if isinstance(node, yaml.SequenceNode):
            return [self._build(item, (*place, index)) for index, item in enumerate(node.value)]
        merged: dict[str, Any] = {}
        own: dict[str, Any] = {}
        for key_node, value_node in node.value:
            line = key_node.start_mark.line + 1
            if not isinstance(key_node, yaml.ScalarNode):
                raise refusal(self.path, f"line {line}", "a key must be plain text", "Put it in quotes.")
            key = tidy(key_node.value)
            if key in own:
                fault = f"'{key}' is already set on line {self.lines[*place, key]}"
                raise refusal(self.path, f"line {line}", fault, "Join the two.")
            self.lines[*place, key] = line
            value = self._build(value_node, (*place, key))
            if key == "<<" and isinstance(value, dict):
                merged |= value
            else:
                own[key] = value
        return merged | own
