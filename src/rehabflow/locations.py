"""Where the workflow's own files are."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
WORKFLOW_ROOT = PACKAGE.parents[1]
