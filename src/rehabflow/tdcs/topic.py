"""Motor imagery after doses of tDCS."""

from collections.abc import Iterable

from rehabflow.core.errors import Problem
from rehabflow.study.model import Study
from rehabflow.study.topic import Analysis, Family
from rehabflow.tdcs import checks
from rehabflow.tdcs.settings import Tdcs


class TdcsTopic(Analysis):
    name = analysis = "tdcs"
    modality = "eeg"
    sections = {"tdcs": Tdcs}
    parts = ("accuracy", "tests", "gains", "ers", "ers_tests")
    cohort_tables = ("doses", "ers_group")
    has_arrays = False
    figures = {"tdcs": Family(("tdcs_accuracy",), ("tdcs_ers",))}

    def problems(self, study: Study) -> Iterable[Problem]:
        return checks.problems(study)


TOPIC = TdcsTopic()
