"""What `rehabflow check` shows of one participant: their own job."""

from collections.abc import Iterator

from rehabflow.core.language import listing
from rehabflow.core.notes import Note
from rehabflow.dyskinesia.columns import PARTS
from rehabflow.dyskinesia.files import comparisons
from rehabflow.dyskinesia.participant import Comparison
from rehabflow.dyskinesia.surgery import Surgery
from rehabflow.eeg.epochs import excluding
from rehabflow.study.model import Run, Study
from rehabflow.tables import Collector


def preview(study: Study, sessions: list[list[Run]], notes: list[Note]) -> Iterator[tuple[str, str]]:
    results = Collector(PARTS)
    for files in comparisons([run for runs in sessions for run in runs], study.details)[0]:
        with excluding(files, results.notes):
            surgery = Surgery(files, study.details, study.settings.lfp, results.notes)
            spans = [f"{start_s:g} to {stop_s:g} s" for start_s, stop_s in surgery.periods]
            periods = (
                f"OFF {spans[0]}, ON {spans[1]}"
                if surgery.is_continuous
                else f"OFF in {files[0].name}, ON in {files[1].name}"
            )
            yield files[-1].session, f"{periods}; channels found: {listing(surgery.signals)}"
            Comparison(surgery, files[-1], results).analyse(study.settings.seed)
    notes += results.notes
