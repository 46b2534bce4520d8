"""The one-file report, written only from tables and figures."""
