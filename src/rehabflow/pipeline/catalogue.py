"""A study's catalogue of measures: the topics' declarations, a laboratory's functions, and the setting `measures`."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from rehabflow.core.catalogue import Catalogue
from rehabflow.core.errors import Problem, refusal
from rehabflow.core.kinds import users_kind
from rehabflow.core.notes import Note
from rehabflow.pipeline import messages
from rehabflow.pipeline.topics import TOPICS
from rehabflow.study.functions import find_functions
from rehabflow.study.model import Study
from rehabflow.study.ready_made import MODELS_TERMS
from rehabflow.study.settings import Settings


def with_measures(settings: Settings, plugins: Any) -> Settings:
    """Completes validated settings. Raises StudyError where a plugin cannot be used."""
    built_in = _declared(settings)
    settings._functions = find_functions(plugins)
    for function in settings.functions:
        is_declared = built_in[function.name].kind in built_in.kinds or built_in.composite(function.name)
        if is_declared or function.name in [*MODELS_TERMS, "participant_id", *settings.covariates]:
            fault = "a built-in measure, a scale or a covariate has this name"
            raise refusal(function.path, function.name, fault, "Rename the function.")
    declared = _declared(settings)
    described = [
        users_kind(name, entry.label, entry.unit)
        for name, entry in settings.measures.items()
        if declared[name].kind not in declared.kinds
    ]
    settings._catalogue = replace(declared, kinds=(*declared.kinds, *described))
    return settings


def _declared(settings: Settings) -> Catalogue:
    kinds = tuple(kind for topic in TOPICS for kind in topic.kinds(settings))
    composites = tuple(composite for topic in TOPICS for composite in topic.composites)
    return Catalogue(kinds, composites, tuple(settings.eeg.channels))


def redescribed(study: Study) -> Iterator[Problem]:
    """`measures` may repeat what a measure is declared as, but not contradict it."""
    catalogue = study.settings.catalogue
    for name, entry in study.settings.measures.items():
        declared = {"label": catalogue.label(name), "unit": catalogue[name].kind.unit}
        for key, value in entry:
            if value and value != declared[key]:
                remedy = "Remove it here. If your column is something else, or in another unit, give it another name."
                yield study.problem(f"measures.{name}.{key}", f"it is declared as {declared[key]} already", remedy)


def undescribed(study: Study) -> Iterator[Note]:
    """The entries of `measures` that describe nothing."""
    catalogue = study.settings.catalogue
    given = {*study.given_measures, *(function.name for function in study.settings.functions)}
    for name in study.settings.measures:
        if catalogue[name].name not in given:
            yield Note(None, None, f"measures.{name}", messages.NO_SUCH_MEASURE(name=name), "warning")
