"""From a rehabilitation trial's recordings and sheets to tables, models, figures and a report."""

__version__ = "0.2.0"
