"""What every script does first."""

import gc
import logging
import sys
from pathlib import Path
from types import TracebackType

from rehabflow.errors import StudyError


def start_log(path: str) -> None:
    """Send libraries' warnings to the job's log. A failure goes to the terminal too; bad input, with no traceback."""
    # The imports are done, and nothing of theirs is garbage: spare every later collection, and the exit, that search.
    gc.freeze()
    gc.set_threshold(50_000)
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    logging.basicConfig(filename=path, filemode="w", encoding="utf-8", format="%(asctime)s %(levelname)s %(message)s")
    logging.captureWarnings(True)

    def report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        if isinstance(error, StudyError):
            logging.error("%s", error)
            print(f"\n{error}\n", file=sys.stderr)
        else:
            logging.error("The job failed.", exc_info=(kind, error, trace))
            sys.__excepthook__(kind, error, trace)

    sys.excepthook = report
