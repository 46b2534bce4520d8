"""What TMS gives the recovery analysis."""

from rehabflow.mep.settings import Tms
from rehabflow.mep.sheet import TMS_COLUMNS, tms_details
from rehabflow.study.model import Record, Study
from rehabflow.study.settings import Settings
from rehabflow.study.sheet import Row, Sheet
from rehabflow.study.topic import Family, Topic


class MepTopic(Topic):
    name = "mep"
    modality = "tms"
    measuring = {"mep_": ("tms",)}
    sections = {"tms": Tms}
    sheet_columns = TMS_COLUMNS
    run_columns = ("condition", *TMS_COLUMNS)
    gathered = ("mep", "mep_sweeps", "mep_blocks", "recruitment")
    halves = ("mep_halves",)
    figures = {
        "mep": Family(("mep",), ("mep_sweeps",), arrays="traces.npz"),
        "tms_blocks": Family(("mep_blocks",), ("mep_sweeps", "recruitment")),
    }

    def read_row(self, sheet: Sheet, row: Row, settings: Settings) -> Record:
        return tms_details(sheet, row)

    def reading_notes(self, study: Study) -> list[str]:
        return self.for_each_person(study, "mep_notes.tsv")


TOPIC = MepTopic()
