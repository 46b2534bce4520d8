"""`python -m rehabflow`."""

from rehabflow.cli import main

raise SystemExit(main())
