"""What the searches need of a study."""

from collections.abc import Iterator

from rehabflow.core.errors import Problem, listing, suggestion
from rehabflow.core.feature_names import family_names
from rehabflow.study.model import Study


def problems(study: Study) -> Iterator[Problem]:
    known = family_names(study.settings.eeg.bands)
    for family in study.settings.association.families:
        if family not in known:
            remedy = f"{suggestion(family, known)}The families are: {listing(known)}."
            yield study.problem("association.families", f"'{family}' is not a family", remedy)
