"""The tables of the tDCS analysis."""

from rehabflow.core.columns import Column
from rehabflow.stats.groups import GROUP_COLUMNS
from rehabflow.stats.people import PEOPLE_COLUMNS

TDCS_COLUMNS: dict[str, Column] = {
    **GROUP_COLUMNS,
    **PEOPLE_COLUMNS,
    "condition": ("Dose", None),
    "protocol": ("Montage or timing, as in the recordings sheet; doses are compared inside each", None),
    "task": ("Imagined movement, as named in eeg.events", None),
    "current_ua": ("Current density times electrode area", "µA"),
    "accuracy": ("Imagery against rest, with frequencies chosen inside each split", "%"),
    "accuracy_thesis": ("The same as published, with frequencies chosen before the split: optimistic", "%"),
    "sd": ("Standard deviation over the splits, or over the trials", "as the mean"),
    "sd_thesis": ("Standard deviation of accuracy_thesis over the splits", "%"),
    "frequencies_hz": ("Each channel's Fisher frequency over the whole session", "Hz"),
    "gain": ("accuracy minus that under sham", "percentage points"),
    "gain_thesis": ("accuracy_thesis minus that under sham", "percentage points"),
    "versus_sham": ("As published (Tukey-Kramer over the splits): better, worse or same", None),
    "p_permutation": ("p of the gain when trials are shuffled between the two sessions", None),
    "bartlett_p": ("p of Bartlett's test of equal variances across the doses", None),
    "ers": ("ln(imagery power / rest power), minus the mean under sham", None),
    "log_ratio": ("The session's mean of ln(imagery power / rest power)", None),
    "estimate_thesis": ("The same difference in accuracy_thesis", "percentage points"),
    "harmful": ("Whether the gain is negative across people, with q < tdcs.alpha", None),
    "n_better": ("Participants better than sham by the published test", "count"),
    "n_worse": ("Participants worse than sham by the published test", "count"),
    "favourable_thesis": ("The published rule: most are better than sham, and none is worse", None),
    "favourable": ("The corrected rule: the gain is positive across people, with q < tdcs.alpha", None),
    "differences": ("Doses that differ from sham by uncorrected t-tests over trials, as published", None),
}
WHO = ["participant_id", "protocol", "task"]
PARTS = {
    "accuracy": [
        "participant_id",
        "session",
        "condition",
        "task",
        "accuracy",
        "accuracy_thesis",
        "sd",
        "sd_thesis",
        "n_trials",
        "frequencies_hz",
        "protocol",
        "current_ua",
    ],
    "tests": [*WHO, "groups", "f", "df", "p", "ordering", "bartlett_p"],
    "gains": [*WHO, "condition", "gain", "p_permutation", "gain_thesis", "versus_sham"],
    "ers": [*WHO, "channel", "band", "condition", "ers", "sd", "n_trials", "p"],
    "session_ers": [*WHO, "session", "condition", "channel", "band", "log_ratio"],
    "ers_tests": [*WHO, "channel", "band", "differences", "bartlett_p"],
}
FIELD_COLUMNS: dict[str, Column] = {
    "montage": ("As named in field.montages", None),
    "condition": ("Dose, from tdcs.densities_ma_cm2; or 1 mA", None),
    "current_ua": ("Current through all anodes together", "µA"),
    "target": ("The electrode under which the field is read", None),
    "target_v_m": ("Size of the field there", "V/m"),
    "peak_v_m": ("Largest field on the surface that stands for the cortex", "V/m"),
    "spread_cm2": ("Area of that surface with at least half of the peak", "cm²"),
    "field_v_m": ("Size of the field for 1 mA", "V/m"),
    "x_mm": ("To the right", "mm"),
    "y_mm": ("To the nose", "mm"),
    "z_mm": ("Upward", "mm"),
}
