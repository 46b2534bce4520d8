"""What `rehabflow check` shows of one participant: their own job."""

from collections.abc import Iterator

from rehabflow.core.errors import listing
from rehabflow.core.notes import Note
from rehabflow.dyskinesia.columns import PARTS
from rehabflow.dyskinesia.participant import Surgery
from rehabflow.eeg.epochs import excluding
from rehabflow.study.model import Run, Study
from rehabflow.tables import Collector


def preview(study: Study, sessions: list[list[Run]], notes: list[Note]) -> Iterator[tuple[str, str]]:
    results = Collector(PARTS)
    for run in (run for runs in sessions for run in runs):
        with excluding([run], results.notes):
            surgery = Surgery(run, study.details[run.name], study.settings.lfp, results)
            spans = [f"{start_s:g} to {stop_s:g} s" for start_s, stop_s in surgery.periods]
            yield run.session, f"OFF {spans[0]}, ON {spans[1]}; channels found: {listing(surgery.signals)}"
            surgery.analyse(study.settings.seed)
    notes += results.notes
