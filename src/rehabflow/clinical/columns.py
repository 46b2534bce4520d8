"""The columns of the tables of scales, treatment effects and strength."""

from rehabflow.core.columns import Column

SCALE_COLUMNS: dict[str, Column] = {
    "mean": ("Mean score", "points"),
    "sd": ("Standard deviation", "points"),
    "median": ("Median score", "points"),
    "q1": ("First quartile, by the hazen rule", "points"),
    "q3": ("Third quartile, by the hazen rule", "points"),
    "lilliefors_p": ("p of the Lilliefors test of normality, from a table that runs from 0.001 to 0.99", None),
    "first": ("Earlier visit", None),
    "second": ("Later visit", None),
}
SUMMARY_TABLE = ["scale", "visit", "n", "mean", "sd", "median", "q1", "q3", "lilliefors_p"]
TEST_TABLE = ["scale", "test", "first", "second", "n", "statistic", "p"]

EFFECT_COLUMNS: dict[str, Column] = {
    "analysis": ("crossover, ancova or mixed", None),
    "estimate": ("Size of the effect", "points"),
}
EFFECT_TABLE = ["scale", "analysis", "term", "n", "estimate", "ci_low", "ci_high", "df", "p"]

STRENGTH_COLUMNS: dict[str, Column] = {
    "measure": ("grip or pinch", None),
    "force_kgf": ("Mean of the repeats, or the single value where there are none", "kgf"),
    "n_repeats": ("Repeats averaged", "count"),
    "cv": ("Standard deviation of the repeats over their mean", "ratio"),
    "flagged": ("Whether cv is above strength.max_cv", None),
}
