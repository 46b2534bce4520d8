"""What the tDCS analysis needs of a study."""

from collections.abc import Iterator

from rehabflow.core.errors import Problem
from rehabflow.core.language import listing
from rehabflow.study.model import Study
from rehabflow.study.needs import shared_labels


def problems(study: Study) -> Iterator[Problem]:
    sham = study.settings.tdcs.sham
    conditions = {run.name: study.details[run.name]["condition"] for run in study.read_by("tdcs")}
    if unnamed := [name for name, condition in conditions.items() if not condition]:
        yield Problem("recordings", "column condition", f"tdcs needs the dose of {listing(unnamed, 5)}", "Fill it in.")
    elif sham.casefold() not in {name.casefold() for name in conditions.values()}:
        fault = f"no condition is '{sham}', only {listing(sorted({*conditions.values()}))}"
        yield study.problem("tdcs.sham", fault, "Name the reference condition here.")
    yield from shared_labels(study)
