"""What TMS gives the recovery analysis."""

from rehabflow.mep.settings import Tms
from rehabflow.study.model import Study
from rehabflow.study.topic import Family, Topic


class MepTopic(Topic):
    name = "mep"
    modality = "tms"
    sections = {"tms": Tms}
    gathered = ("mep", "mep_sweeps")
    figures = {"mep": Family(("mep",), ("mep_sweeps",), arrays="traces.npz")}

    def reading_notes(self, study: Study) -> list[str]:
        return self.for_each_person(study, "mep_notes.tsv")


TOPIC = MepTopic()
