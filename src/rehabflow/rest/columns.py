"""The tables of resting EEG."""

from rehabflow.core.columns import Column
from rehabflow.stats.halves import HALVES_COLUMNS, HALVES_TABLE

REST_COLUMNS: dict[str, Column] = HALVES_COLUMNS | {
    "condition": ("Eyes open or closed, as in the recordings sheet", None),
    "measure": ("delta, theta, alpha or beta (shares of 1-30 Hz); dar; dtabr; pdbsi; or the aperiodic exponent", None),
    "region": ("AH or UH for the channels over the affected or unaffected hemisphere, or all", None),
    "value": ("The measure, averaged over the region's good channels", "ratio"),
    "clean_s": ("Length of the signal that was used", "s"),
    "power_uv2_hz": ("Power spectral density, averaged over the region's good channels", "µV²/Hz"),
}
WHO = ["participant_id", "session", "condition"]
PARTS = {
    "table": [*WHO, "measure", "region", "value", "clean_s"],
    "spectra": [*WHO, "region", "frequency_hz", "power_uv2_hz"],
    "halves": HALVES_TABLE,
}
