"""The columns of the tables of prognosis."""

from rehabflow.core.columns import Column

DAYS = "days since stroke"  # the last input, where prognosis.days names a column
BASELINES = ("mean", "baseline_score")
RIVALS = (*BASELINES, "clinical")
PROGNOSIS_COLUMNS: dict[str, Column] = {
    "scheme": (
        "cv predicts each participant once; sites holds out one site; splits is the thesis's random split",
        None,
    ),
    "fold": ("Fold or split", None),
    "baseline_score": ("Score at the first visit", "points"),
    "predicted": ("Predicted gain, from a model that never saw this participant", "points"),
    "low": ("Lower end of the conformal interval", "points"),
    "high": ("Upper end of the conformal interval", "points"),
    "level": ("Share of real gains that the intervals should hold", "ratio"),
    "coverage": ("Share of real gains that the intervals held", "ratio"),
    "mae": ("Mean absolute error", "points"),
    "rmse": ("Root mean squared error", "points"),
    "q2": ("1 - held-out squared error / that of the training mean", "ratio"),
    "within_mcid": ("Share of errors no larger than the minimal clinically important difference", "ratio"),
    "error_q1": ("First quartile of the absolute errors", "points"),
    "error_median": ("Median absolute error", "points"),
    "error_q3": ("Third quartile of the absolute errors", "points"),
    **{
        f"over_{name}{suffix}": (f"{part} the mae of {name} minus this model's; positive is better", "points")
        for name in RIVALS
        for suffix, part in [
            ("", "Advantage:"),
            ("_low", "Lower approximate 95% bootstrap limit of"),
            ("_high", "Upper approximate 95% bootstrap limit of"),
        ]
    },
    "beats_baselines": ("Whether the intervals on the advantage over mean and baseline_score both lie above 0", None),
    "worse_than_baselines": ("Whether either of those intervals lies below 0", None),
    "physiology_adds": (
        "Whether a model that reads features also beats clinical, and is ahead at held-out sites; missing without any",
        None,
    ),
    "equation": ("Of the model bounded, fitted on everyone", None),
    "equation_message": ("That equation as a code and its fields (JSON), for saying it in any language", None),
    "bias": ("Mean of predicted minus real gain", "points"),
    "calibration_slope": ("Slope of real on predicted gain: 1 is right, and less means too bold", "ratio"),
    "width": ("Mean width of the intervals", "points"),
    "by": ("What divides the participants: phase, severity or site", None),
    "stratum": ("Time since the stroke, third of the scale at baseline, or the site that was held out", None),
    "mean_gain": ("Mean real gain in the stratum", "points"),
    "mae_own_mean": ("Error of guessing the mean gain of the others in the same stratum", "points"),
    "split_share": ("Share of the ensembles' splits that use the feature, under the thesis's scheme", "ratio"),
}
SCORE_TABLE = [
    "outcome",
    "model",
    "scheme",
    "n",
    "mae",
    "rmse",
    "q2",
    "within_mcid",
    "error_q1",
    "error_median",
    "error_q3",
    "level",
    "coverage",
]
SCORE_TABLE += [*(name for name in PROGNOSIS_COLUMNS if name.startswith("over_")), "beats_baselines"]
SCORE_TABLE += ["worse_than_baselines", "physiology_adds", "bias", "calibration_slope", "width", "equation"]
SCORE_TABLE += ["equation_message"]
STRATA_TABLE = ["outcome", "model", "scheme", "by", "stratum", "n", "mae", "bias", "level", "coverage", "width"]
STRATA_TABLE += ["mean_gain", "mae_own_mean"]
PREDICTION_TABLE = [
    "outcome",
    "model",
    "scheme",
    "fold",
    "participant_id",
    "baseline_score",
    "gain",
    "predicted",
    "low",
    "high",
    "level",
]

PREDICT_COLUMNS: dict[str, Column] = {
    "baseline_score": ("Score at the first visit", "points"),
    "predicted_gain": ("Predicted score at the outcome visit minus the baseline score", "points"),
    "low": ("Lower end of the conformal interval on the gain", "points"),
    "high": ("Upper end of the conformal interval on the gain", "points"),
    "level": ("Share of real gains that such intervals should hold", "ratio"),
    "n": ("Participants that the model was fitted on", "count"),
    "mae": ("The model's mean absolute error on held-out participants", "points"),
    "q2": ("The model's held-out skill: 0 is that of the mean, and 1 is perfect", "ratio"),
    "warnings": ("Reasons to distrust this prediction", None),
}

TABLES = {
    "scores": SCORE_TABLE,
    "predictions": PREDICTION_TABLE,
    "frequencies": ["outcome", "feature", "split_share"],
    "strata": STRATA_TABLE,
}
WITH_INTERVALS = {
    "r2_new": "ratio",
    "mae": "points",
    "bias": "points",
    "calibration_slope": "ratio",
    "coverage": "ratio",
}
VALIDATION_COLUMNS: dict[str, Column] = PROGNOSIS_COLUMNS | {
    "n": ("Participants of the new study who were scored", "count"),
    "mae_fitted": ("The model's mean absolute error on held-out participants of its own study", "points"),
    "r2_new": ("1 - squared error / that of the new patients' own mean gain; 0 or less is no skill", "ratio"),
    **{
        f"{name}_{end}": (f"{word} 95% limit of {name}", unit)
        for name, unit in WITH_INTERVALS.items()
        for end, word in [("low", "Lower"), ("high", "Upper")]
    },
    "verdict": ("By the interval of r2_new: beats_own_mean, worse_than_own_mean, unclear, or too_few", None),
    "warnings": ("Reasons to distrust this row", None),
}
VALIDATION_TABLE = ["outcome", "model", "n", "mae", "mae_fitted", "rmse", "q2", "bias", "calibration_slope"]
VALIDATION_TABLE += ["level", "coverage", "width", "verdict", "r2_new"]
VALIDATION_TABLE += [*(f"{name}_{end}" for name in WITH_INTERVALS for end in ("low", "high")), "warnings"]
