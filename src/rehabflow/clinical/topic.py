"""What the clinical sheet gives: scales, treatment effects and strength."""

from collections.abc import Iterable

from rehabflow.clinical import checks
from rehabflow.clinical.settings import Strength, Trial
from rehabflow.core.errors import Problem
from rehabflow.core.notes import Note
from rehabflow.study.model import Study
from rehabflow.study.topic import Family, Topic, paths_in


class ClinicalTopic(Topic):
    name = "clinical"
    sections = {"trial": Trial, "strength": Strength}
    exported_sections = ("trial",)
    latex_tables = ("characteristics", "flow", "arms", "trial_effects")
    figures = {
        "scales": Family(("scales",), ("clinical", "scale_tests"), settings=("association.alpha",)),
        "arms": Family(("arms",), ("flow", "trial_effects")),
        "strength": Family(("strength", "change")),
    }

    def problems(self, study: Study) -> Iterable[Problem]:
        return checks.problems(study)

    def remarks(self, study: Study) -> Iterable[Note]:
        return checks.outcomes_without_gain(study) + checks.missing_arms(study)

    def tables(self, study: Study) -> list[str]:
        return [
            *paths_in("tables", ["strength"], study.strength_visits),
            *paths_in("tables", ["scales", "scale_tests", "trial_effects"], study.scales),
            *paths_in("tables", ["arms", "responders", "characteristics", "flow"], study.scales),
        ]

    def later_notes(self, study: Study) -> list[str]:
        return [
            *paths_in("steps", ["strength_notes"], study.strength_visits),
            *paths_in("steps", ["scales_notes"], study.scales),
        ]


TOPIC = ClinicalTopic()
