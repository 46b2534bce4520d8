"""What the feedback analysis needs of a study."""

from collections.abc import Iterator

from rehabflow.core.errors import Problem
from rehabflow.core.language import listing
from rehabflow.study.model import Study
from rehabflow.study.needs import shared_labels


def problems(study: Study) -> Iterator[Problem]:
    tasks = study.settings.eeg.active_tasks
    if not tasks or study.settings.feedback.task not in (None, *tasks):
        yield study.problem("feedback.task", f"eeg.events has the tasks {listing(tasks)}", "Name one of them.")
    yield from shared_labels(study)
