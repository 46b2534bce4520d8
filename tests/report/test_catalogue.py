"""What a translator relies on, in every message and every text that is marked for gettext."""

import ast
import re
from importlib import import_module
from string import Formatter

import jinja2
import pytest
from helpers import ROOT

from rehabflow.core.messages import DECLARED, Message, Phrase

LIBRARY = ROOT / "src/rehabflow"
FORMS = {"say": 1, "N_": 1, "say_n": 2, "Nn_": 2}  # how many of a call's arguments are texts
DECLARING = sorted(path for path in LIBRARY.glob("*/messages.py") if path.parent.name != "core")


def calls_in(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id in FORMS:
            yield node


def placeholders(text):
    return {name for _, name, _, _ in Formatter().parse(text) if name is not None}


def faults_of(texts):
    """Of one text, or of a singular and its plural. A singular may spell its count out."""
    names = [placeholders(text) for text in texts]
    if not all(name.isidentifier() for form in names for name in form):
        yield "a placeholder has no plain name"
    if names[0] - {"n"} != names[-1] - {"n"}:
        yield "the singular and the plural differ in their placeholders"


def faults_in(call):
    arguments = call.args[: FORMS[call.func.id]]
    if any(isinstance(argument, ast.JoinedStr | ast.BinOp) for argument in arguments):
        yield "the text is glued together"
    if all(isinstance(argument, ast.Constant) for argument in arguments):
        texts, given = [argument.value for argument in arguments], {keyword.arg for keyword in call.keywords}
        yield from faults_of(texts)
        given |= {"n"} if call.func.id == "say_n" else set()
        if call.func.id.startswith("say") and None not in given and placeholders(texts[-1]) - given:
            yield "a placeholder is given no value"


@pytest.fixture(scope="module")
def sources():
    return {path: path.read_text() for folder in (LIBRARY, ROOT / "scripts") for path in folder.rglob("*.py")}


@pytest.fixture(scope="module")
def calls(sources):
    return [(path, call) for path, source in sources.items() for call in calls_in(source)]


@pytest.mark.parametrize(
    "source",
    ['say("{} days", 3)', 'N_("{a.b}")', 'say(f"{a} days")', 'say("a" + b)', 'Nn_("{a}", "{b}")', 'say("{a}", b=1)'],
)
def test_a_faulty_text_is_found(source):
    assert list(faults_in(next(calls_in(source))))


def test_marked_texts_are_whole_with_named_placeholders(calls):
    faults = [f"{path}:{call.lineno}: {fault}" for path, call in calls for fault in faults_in(call)]
    for path in LIBRARY.rglob("*.html"):
        for call in jinja2.Environment().parse(path.read_text()).find_all(jinja2.nodes.Call):
            arguments = call.args[: FORMS.get(getattr(call.node, "name", None), 0)]
            if texts := [argument.value for argument in arguments if isinstance(argument, jinja2.nodes.Const)]:
                faults += [f"{path}:{call.lineno}: {fault}" for fault in faults_of(texts)]
    assert calls and faults == []


def phrases_in(value):
    if isinstance(value, dict | list | tuple):
        return [
            phrase for item in (value.values() if isinstance(value, dict) else value) for phrase in phrases_in(item)
        ]
    return [value] if isinstance(value, Phrase) else []


@pytest.mark.parametrize("path", DECLARING, ids=lambda path: path.parent.name)
def test_a_packages_messages_are_marked_used_and_have_remedies(path, sources, calls):
    package = path.parent.name
    declared = vars(import_module(f"rehabflow.{package}.messages"))
    marked = {argument.value for _, call in calls for argument in call.args if isinstance(argument, ast.Constant)}
    users = [text for other, text in sources.items() if other != path and "messages" in text]
    faults, codes = [], set()
    for name, value in declared.items():
        for phrase in phrases_in(value):
            codes.add(phrase.code)
            parts = [(part,) if isinstance(part, str) else part for part in (phrase.text, phrase.remedy) if part]
            uses = sum(
                len(re.findall(rf"\b{name}\b", text))
                for text in [sources[path], *filter(lambda text: name in text, users)]
            )
            checks = {
                "is never used": uses > 1,
                "has another package's code": phrase.code.startswith(f"{package}.")
                or not re.search(rf"^{name}\b", sources[path], re.M),
                "has no remedy": bool(phrase.remedy) or not isinstance(phrase, Message),
                "is not marked with N_": all(text in marked for part in parts for text in part),
                "has a field called item": all("item" not in placeholders(text) for part in parts for text in part),
            }
            faults += [f"{phrase.code} {fault}" for fault, holds in checks.items() if not holds]
    assert codes and faults == []
    # A stored note finds its message by importing the module that its code names.
    assert {code for code in DECLARED if code.startswith(f"{package}.")} <= codes
