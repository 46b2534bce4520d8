"""What resting EEG gives the recovery analysis."""

from rehabflow.rest.settings import Rest
from rehabflow.study.model import Study
from rehabflow.study.topic import Family, Topic


class RestTopic(Topic):
    name = modality = "rest"
    measuring = {"rest_": ("eeg", "rest")}
    sections = {"rest": Rest}
    run_columns = ("condition",)
    gathered = ("rest", "rest_spectra")
    halves = ("rest_halves",)
    figures = {"rest": Family(("rest",), ("rest_spectra",))}

    def reading_notes(self, study: Study) -> list[str]:
        return self.for_each_person(study, "rest_notes.tsv")


TOPIC = RestTopic()
