"""The columns of the tables of slopes and correlations."""

from rehabflow.core.columns import Column

SLOPE_COLUMNS: dict[str, Column] = {
    "step": ("Place of the session in the course of therapy", None),
    "value": ("ERD/ERS or BCI accuracy", "%"),
    "slope": ("Least-squares slope against days since stroke", "percentage points a day"),
    "intercept": ("The fitted line at day 0", "%"),
    "rho": ("Spearman correlation with days since stroke", None),
    "n_sessions": ("Sessions used", "count"),
}
COURSE_TABLE = ["participant_id", "session", "step", "days_since_stroke", "feature", "value"]

CORRELATION_COLUMNS: dict[str, Column] = {
    "other": ("The second feature", None),
    "rho": ("Spearman correlation over the participants who have both", None),
}
