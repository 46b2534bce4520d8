"""What several topics need of a study as a whole."""

from collections import Counter
from collections.abc import Iterator

from rehabflow.core.errors import Problem
from rehabflow.core.language import listing
from rehabflow.study.model import Study


def shared_labels(study: Study) -> Iterator[Problem]:
    """For an analysis that tells tasks apart."""
    labels = Counter(label for own in study.settings.eeg.events.values() for label in {*own})
    if shared := [label for label, count in labels.items() if count > 1]:
        remedy = "Give each label to one task. With `left` and `right`, recovery needs no `task`."
        yield study.problem("eeg.events", f"several tasks have the label {listing(shared)}", remedy)
