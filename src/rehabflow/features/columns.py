"""The columns of the tables of slopes and correlations."""

from rehabflow.core.columns import Column

SLOPE_COLUMNS: dict[str, Column] = {
    "step": ("Place of the session in the course of therapy", None),
    "value": ("ERD/ERS or BCI accuracy", "%, or dB for erd_db and erd_laterality"),
    "slope": ("Least-squares slope against days since stroke", "percentage points or dB a day"),
    "intercept": ("The fitted line at day 0", "%"),
    "rho": ("Spearman correlation with days since stroke", None),
    "n_sessions": ("Sessions used", "count"),
}
COURSE_TABLE = ["participant_id", "session", "step", "days_since_stroke", "feature", "value"]

CORRELATION_COLUMNS: dict[str, Column] = {
    "other": ("The second feature", None),
    "rho": ("Spearman correlation over the participants who have both", None),
}

RELIABILITY_COLUMNS: dict[str, Column] = {
    "n": ("Participants behind split_half", "count"),
    "split_half": (
        "ICC(2,1) between random halves of each person's first session, stepped up to its whole length",
        None,
    ),
    "n_between": ("Participants behind between_sessions", "count"),
    "between_sessions": ("ICC(2,1) between neighbouring therapy sessions", None),
    "sem": ("Standard error of measurement, from those sessions", "as the feature"),
    "sdc": ("Smallest detectable change in one person: 2.77 sem", "as the feature"),
}
