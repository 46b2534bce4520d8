"""What the searches need of a study."""

from collections.abc import Iterator

from rehabflow.core.errors import Problem, suggestion
from rehabflow.core.language import listing
from rehabflow.core.notes import Note
from rehabflow.study.model import Study


def problems(study: Study) -> Iterator[Problem]:
    known = study.settings.catalogue.family_names(study.settings.eeg.bands)
    for family in study.settings.association.families:
        if family not in known:
            remedy = f"{suggestion(family, known)}The families are: {listing(known)}."
            yield study.problem("association.families", f"'{family}' is not a family", remedy)
    yield from _faulty_hypotheses(study)


def _faulty_hypotheses(study: Study) -> Iterator[Problem]:
    settings, seen = study.settings, set()
    for own in settings.hypotheses:
        catalogue = settings.catalogue
        given = [name for row in study.ready_made.get(own.matrix, [])[:1] for name in row]
        measured = [
            *(row["measure"] for row in study.session_values),
            *(function.name for function in settings.functions),
        ]
        given += [name for name in dict.fromkeys(measured) if catalogue[name].kind.enters(own.matrix)]
        can_exist = not catalogue[own.feature].kind.is_users or catalogue.composite(own.feature)
        if own.outcome not in settings.outcomes:
            yield study.problem(
                "hypotheses", f"{own.outcome} is not one of `outcomes`", f"They are: {listing(settings.outcomes)}."
            )
        if own.matrix in study.matrices and not can_exist and catalogue[own.feature].name not in given:
            remedy = f"{suggestion(own.feature, given)}Name a column of features/{own.matrix}.tsv, or a composite."
            yield study.problem("hypotheses", f"there is no feature '{own.feature}'", remedy)
        if (key := (catalogue.spelled(own.feature), own.matrix, own.outcome)) in seen:
            yield study.problem(
                "hypotheses", f"{listing(key)} is declared twice", "Keep one; without a direction it is two-sided."
            )
        seen.add(key)


def untestable_hypotheses(study: Study) -> Iterator[Note]:
    """They are written before the data exists, so they stop nothing."""
    for own in study.settings.hypotheses:
        if own.matrix not in study.matrices or own.outcome not in study.outcomes:
            lacking = f"gain in {own.outcome}" if own.matrix in study.matrices else f"{own.matrix} matrix"
            yield Note(
                None,
                None,
                f"hypothesis on {own.feature}",
                f"It cannot be tested: the study has no {lacking}.",
                "warning",
            )
