"""Motor imagery after doses of tDCS."""

from collections.abc import Iterable
from pathlib import Path

from rehabflow.core.errors import Problem
from rehabflow.study.model import Study
from rehabflow.study.topic import Analysis, Family, paths_in
from rehabflow.tdcs import checks
from rehabflow.tdcs.settings import ElectricField, Tdcs


def head_files(study: Study) -> list[Path]:
    return [study.folder / name for name in (study.settings.field.bem, study.settings.field.trans) if name]


class TdcsTopic(Analysis):
    name = analysis = "tdcs"
    modality = "eeg"
    sections = {"tdcs": Tdcs, "field": ElectricField}
    parts = ("accuracy", "tests", "gains", "ers", "ers_tests", "session_ers")
    cohort_tables = ("doses", "ers_group")
    has_arrays = False
    figures = {
        "tdcs": Family(("tdcs_accuracy",), ("tdcs_ers",), settings=("tdcs",)),
        "field": Family(("tdcs_field_map",), ("tdcs_field",)),
    }

    def is_wanted(self, study: Study) -> bool:
        return super().is_wanted(study) or bool(study.settings.field.montages)

    def tables(self, study: Study) -> list[str]:
        measured = super().tables(study) if self.people(study) else []
        return measured + paths_in("tables", ["tdcs_field", "tdcs_field_map"], study.settings.field.montages)

    def problems(self, study: Study) -> Iterable[Problem]:
        for path in (path for path in head_files(study) if not path.is_file()):
            yield study.problem("field.bem", f"there is no file {path}", "Correct it; it counts from the study folder.")
        if self.people(study):
            yield from checks.problems(study)


TOPIC = TdcsTopic()
