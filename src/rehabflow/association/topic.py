"""A search for each matrix and outcome, and the published equations."""

from collections.abc import Iterable

from rehabflow.association import checks
from rehabflow.association.settings import Association
from rehabflow.core.errors import Problem
from rehabflow.study.model import Study
from rehabflow.study.topic import Family, Topic, paths_in

TABLES = ("association", "association_terms", "association_stability", "association_fits", "association_shuffles")


def search_folders(study: Study) -> list[str]:
    return [f"steps/association/{matrix}-{outcome}" for matrix in study.matrices for outcome in study.outcomes]


class AssociationTopic(Topic):
    name = "association"
    sections = {"association": Association}
    exported_sections = ("association",)
    figures = {
        "association": Family(
            ("association",), ("association_terms", "association_shuffles"), settings=("association.alpha",)
        ),
        "published": Family(("published",), ("published_terms",)),
    }
    metric_tables = ("association",)
    latex_tables = ("association", "association_terms", "published", "published_terms")
    plots = {"association": ("p_selection", "q2")}

    def problems(self, study: Study) -> Iterable[Problem]:
        return checks.problems(study)

    def tables(self, study: Study) -> list[str]:
        return [
            *paths_in("models", TABLES, search_folders(study)),
            *paths_in("models", ["published", "published_terms"], study.published and study.clinical),
        ]

    def later_notes(self, study: Study) -> list[str]:
        return [f"{folder}/notes.tsv" for folder in search_folders(study)]


TOPIC = AssociationTopic()
