"""What the clinical analyses need of a study."""

from collections.abc import Iterator

from rehabflow.core.errors import Problem
from rehabflow.core.notes import Note
from rehabflow.study.model import Study


def problems(study: Study) -> Iterator[Problem]:
    settings = study.settings
    crosses = study.scales and any(row["sequence"] for row in study.participants)
    if crosses and len(settings.visits) > 3 and not settings.crossover_periods:
        fault = f"this crossover has {len(settings.visits)} visits, so it is not clear which of them bound its periods"
        yield study.problem("periods", fault, "Write `periods: [[FIRST, LAST], [FIRST, LAST]]`.")


def outcomes_without_gain(study: Study) -> list[Note]:
    """Outcomes that have scores but get no model, which is most often a fault in `visits`."""
    first, last = study.settings.visits[0], study.settings.visits[-1]
    reason = f"No models: nobody has a score at both {first} and {last}, the first and last of `visits`."
    names = [name for name in study.settings.outcomes if name in study.scales and name not in study.outcomes]
    return [Note(None, None, f"gain in {name}", reason, "analysis") for name in names if first != last]
