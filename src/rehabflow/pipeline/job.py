"""What every script does first."""

import atexit
import gc
import logging
import re
import sys
from pathlib import Path
from types import TracebackType

from rehabflow.errors import StudyError
from rehabflow.pipeline.stamps import Stamp


def start_job(log: str, stamp: Stamp) -> None:
    """Send libraries' warnings to the log, and write the stamp if the script ends without an exception.

    A failure goes to the terminal too: bad input with no traceback, and anything else with one.
    """
    # The imports are done, and nothing of theirs is garbage: spare every later collection, and the exit, that search.
    gc.freeze()
    gc.set_threshold(50_000)
    stamp.path.unlink(missing_ok=True)
    Path(log).parent.mkdir(parents=True, exist_ok=True)
    logging.basicConfig(filename=log, filemode="w", encoding="utf-8", format="%(asctime)s %(levelname)s %(message)s")
    logging.captureWarnings(True)
    logger = logging.getLogger("rehabflow")
    logger.setLevel(logging.INFO)

    def succeed() -> None:
        stamp.write()
        logger.info("Finished. Peak memory: %s MB.", peak_memory_mb())

    def fail(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        atexit.unregister(succeed)
        if isinstance(error, StudyError):
            logger.error("%s", error)
            print(f"\n{error}\n", file=sys.stderr)
        else:
            logger.error("The job failed.", exc_info=(kind, error, trace))
            sys.__excepthook__(kind, error, trace)

    atexit.register(succeed)
    sys.excepthook = fail


def peak_memory_mb() -> int | None:
    """On Linux. getrusage would count the memory of the process that started this one."""
    status = Path("/proc/self/status")
    found = re.findall(r"VmHWM:\s*(\d+) kB", status.read_text()) if status.exists() else []
    return round(int(found[0]) * 1024 / 1e6) if found else None
