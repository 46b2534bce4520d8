"""The feature matrices, the slopes behind one of them, and their correlations."""

from rehabflow.study.model import Study
from rehabflow.study.topic import Family, Topic, paths_in


class FeaturesTopic(Topic):
    name = "features"
    figures = {
        "slopes": Family(("slopes",), ("therapy",), settings=("association.alpha",)),
        "correlations": Family(("correlations",), settings=("association.alpha",)),
    }

    def tables(self, study: Study) -> list[str]:
        return [
            *paths_in("tables", ["therapy", "slopes", "session_tests"], study.has_therapy),
            *paths_in("tables", ["correlations"], study.published_matrices),
            *paths_in("tables", ["reliability"], study.recorded()),
            *paths_in("features", study.matrices),
        ]

    def later_notes(self, study: Study) -> list[str]:
        return [
            *paths_in("steps", ["slopes_notes"], study.has_therapy),
            *paths_in("steps", [f"{matrix}_notes" for matrix in study.matrices]),
        ]


TOPIC = FeaturesTopic()
