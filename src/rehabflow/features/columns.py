"""The columns of the tables of slopes and correlations."""

from rehabflow.core.columns import Column

MEASURES_TABLE = ["participant_id", "session", "measure", "value"]
MEASURE_LIST = ["measure", "label", "unit", "family", "source"]
MEASURE_COLUMNS: dict[str, Column] = {
    "session": ("Visit or other session", None),
    "measure": ("Its name, which is also its column in the feature matrices", None),
    "value": ("Missing where it was sought and could not be had", "as in measure_list.tsv"),
    "label": ("What figures and the report call it", None),
    "unit": ("Unit of its values in measures.tsv", None),
    "family": ("Its family of features; a score has none", None),
    "source": ("The tables that its values come from, joined by +. `sessions` is a sheet's own column", None),
}
SLOPE_COLUMNS: dict[str, Column] = {
    "step": ("Place of the session in the course of therapy", None),
    "value": ("The feature in that session", "% for erd, and otherwise as in measure_list.tsv"),
    "slope": ("Least-squares slope against days since stroke", "as the value, a day"),
    "intercept": ("The fitted line at day 0", "as the value"),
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
