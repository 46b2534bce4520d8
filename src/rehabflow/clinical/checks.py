"""What the clinical analyses need of a study."""

from collections.abc import Iterator

from rehabflow.clinical import messages
from rehabflow.core.errors import Problem
from rehabflow.core.language import listing
from rehabflow.core.notes import Note
from rehabflow.study.model import Study


def problems(study: Study) -> Iterator[Problem]:
    settings = study.settings
    crosses = study.scales and any(row["sequence"] for row in study.participants)
    if crosses and len(settings.visits) > 3 and not settings.crossover_periods:
        fault = f"this crossover has {len(settings.visits)} visits, so it is not clear which of them bound its periods"
        yield study.problem("periods", fault, "Write `periods: [[FIRST, LAST], [FIRST, LAST]]`.")

    groups = {row["group"] for row in study.participants} - {None}
    if settings.trial.control and study.scales and (not groups or settings.trial.control_among(groups) not in groups):
        yield study.problem(
            "trial.control",
            f"no participant's group is {settings.trial.control}",
            f"The groups are: {listing(sorted(groups))}.",
        )
    if settings.trial.primary_outcome and study.scales and settings.trial.primary_outcome not in study.scales:
        yield study.problem(
            "trial.primary_outcome",
            f"nobody has a score in {settings.trial.primary_outcome}",
            f"Choose from {listing(study.scales)}.",
        )


def outcomes_without_gain(study: Study) -> list[Note]:
    """Outcomes that have scores but get no model, which is most often a fault in `visits`."""
    first, last = study.settings.visits[0], study.settings.visits[-1]
    reason = messages.NO_GAIN(first=first, last=last)
    names = [name for name in study.settings.outcomes if name in study.scales and name not in study.outcomes_at(None)]
    return [Note(None, None, messages.GAIN_IN(scale=name), reason, "analysis") for name in names if first != last]


def missing_arms(study: Study) -> list[Note]:
    scored = {row["participant_id"] for row in study.clinical}
    unassigned = [row["participant_id"] for row in study.participants if not row["group"]]
    without = [name for name in unassigned if name in scored]
    if not without or len(unassigned) == len(study.participants):
        return []
    return [
        Note(None, None, messages.GROUP(), messages.SCORES_WITHOUT_GROUP(people=without, n=len(without)), "warning")
    ]
