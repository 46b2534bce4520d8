"""Where the workflow's own files are: inside the package in a wheel, and around it in a clone."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
WORKFLOW_ROOT = PACKAGE / "_workflow" if (PACKAGE / "_workflow").is_dir() else PACKAGE.parents[1]
