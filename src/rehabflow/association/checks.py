"""What the searches need of a study."""

from collections.abc import Iterator

from rehabflow.association import messages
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
    for hypothesis in settings.hypotheses:
        catalogue = settings.catalogue
        given = [name for row in study.ready_made.get(hypothesis.matrix, [])[:1] for name in row]
        measured = [
            *(row["measure"] for row in study.session_values),
            *(function.name for function in settings.functions),
        ]
        given += [name for name in dict.fromkeys(measured) if catalogue[name].kind.enters(hypothesis.matrix)]
        can_exist = not catalogue[hypothesis.feature].kind.is_users or catalogue.composite(hypothesis.feature)
        if hypothesis.outcome not in settings.outcomes:
            yield study.problem(
                "hypotheses",
                f"{hypothesis.outcome} is not one of `outcomes`",
                f"They are: {listing(settings.outcomes)}.",
            )
        if hypothesis.matrix in study.matrices and not can_exist and catalogue[hypothesis.feature].name not in given:
            nearest = suggestion(hypothesis.feature, given)
            remedy = f"{nearest}Name a column of features/{hypothesis.matrix}.tsv, or a composite."
            yield study.problem("hypotheses", f"there is no feature '{hypothesis.feature}'", remedy)
        if (key := (catalogue.spelled(hypothesis.feature), hypothesis.matrix, hypothesis.outcome)) in seen:
            yield study.problem(
                "hypotheses", f"{listing(key)} is declared twice", "Keep one; without a direction it is two-sided."
            )
        seen.add(key)


def untestable_hypotheses(study: Study) -> Iterator[Note]:
    """They are written before the data exists, so they stop nothing."""
    sites = {str(row["site"]).casefold() for row in study.participants if row.get("site")}
    for hypothesis in study.settings.hypotheses:
        item = messages.HYPOTHESIS(feature=hypothesis.feature)
        if unknown := [site for site in hypothesis.sites if site.casefold() not in sites]:
            yield Note(None, None, item, messages.UNKNOWN_SITES(names=unknown), "warning")
        if hypothesis.matrix not in study.matrices:
            yield Note(None, None, item, messages.NO_MATRIX(matrix=messages.MATRICES[hypothesis.matrix]()), "warning")
        elif hypothesis.outcome not in study.outcomes_at(study.settings.association.visit):
            yield Note(None, None, item, messages.NO_GAIN(scale=hypothesis.outcome), "warning")
