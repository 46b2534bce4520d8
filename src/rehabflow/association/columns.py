"""The columns of the tables of the searches and the published equations."""

from rehabflow.core.columns import Column
from rehabflow.stats.ols import TERM_COLUMNS

ASSOCIATION_COLUMNS: dict[str, Column] = {
    **TERM_COLUMNS,
    "search": ("exhaustive (every admissible subset) or stepwise (from each single feature)", None),
    "terms": ("The chosen features, joined by +", None),
    "p": ("F-test p of the chosen features, or t-test p of a term. It ignores that they were chosen", None),
    "p_selection": ("Share of shuffled outcomes whose whole search found a p at least as small", None),
    "shuffles_significant": ("Share of shuffled outcomes whose search found p < association.alpha", "ratio"),
    "q2": ("1 - held-out squared error / that of the training mean, with the search repeated in each fold", "ratio"),
    "q2_covariates": ("q2 of the covariates alone", "ratio"),
    "q2_added": ("q2 against the covariates alone, and not the mean: 1 - (1 - q2) / (1 - q2_covariates)", "ratio"),
    "rests_on": ("Where p_selection passes: of three likely participants, the one whose absence lowers q2 most", None),
    "q2_without": ("q2_added without that participant", "ratio"),
    "n_features": ("Features searched", "count"),
    "adjusted_for": ("Covariates kept in every model, joined by +", None),
    "most_influential": ("Participant with the largest Cook's distance", None),
    "cooks_distance": ("How far the fit moves without that participant; above 1 is large", None),
    "baseline_correlated": ("Chosen features with a Spearman p < 0.05 against the baseline score, joined by +", None),
    "chosen": ("Whether the feature is in the model of all participants", None),
    "fold_share": ("Share of the folds whose search chose the feature", "ratio"),
    "fitted": ("Gain given by the model of all participants", "points"),
    "held_out": ("Gain predicted by a search that never saw this participant", "points"),
    "shuffled_p": ("Smallest p that the search found for one shuffled outcome", None),
}
KEYS = ["matrix", "family", "outcome"]
TABLES = {
    "searches": [
        *KEYS,
        "search",
        "n",
        "terms",
        "r2",
        "adj_r2",
        "p",
        "p_selection",
        "q2",
        "q2_covariates",
        "shuffles_significant",
        "n_features",
        "adjusted_for",
        "most_influential",
        "cooks_distance",
        "baseline_correlated",
        "q2_added",
        "rests_on",
        "q2_without",
    ],
    "terms": [*KEYS, "term", "coefficient", "ci_low", "ci_high", "p", "standardised"],
    "stability": [*KEYS, "feature", "chosen", "fold_share"],
    "fits": [*KEYS, "participant_id", "gain", "fitted", "held_out"],
    "shuffles": [*KEYS, "shuffled_p"],
}

VERDICT_COLUMNS: dict[str, Column] = {
    "q_selection": ("p_selection corrected over the study's searches (Benjamini-Hochberg)", None),
    "verdict": (
        "supported (q_selection < alpha and q2_added > 0), suggestive (the same for p_selection) or not_supported",
        None,
    ),
}

REFIT_COLUMNS: dict[str, Column] = {
    **TERM_COLUMNS,
    "equation": ("The publication's name for the model", None),
    "published": ("Coefficient as printed", "points a unit"),
    "published_adj_r2": ("Adjusted R² as printed", "ratio"),
    "coefficient_error": (
        "Length of (refitted - printed coefficients) over that of the printed ones, without the intercept",
        "ratio",
    ),
    "agreement": ("agrees, one_term_differs, differs or not_refitted", None),
    "comment": ("The comparison in words", None),
    "absent_features": ("The equation's features that the study lacks, joined by +", None),
}
REFIT_TABLE = [
    "equation",
    "matrix",
    "outcome",
    "n",
    "r2",
    "adj_r2",
    "p",
    "published_adj_r2",
    "coefficient_error",
    "agreement",
    "comment",
    "absent_features",
]

FINDING_KEYS = ["kind", "matrix", "outcome", "name"]
EVIDENCE_TABLE = [*FINDING_KEYS, "n", "r", "ci_low", "ci_high", "p", "p_corrected", "verdict"]
EVIDENCE_TABLE += ["direction", "detectable_r", "adjusted_for", "r_shrunk", "sites"]
RANKED_CHECK = ["r_ranked", "p_ranked", "verdict_ranked"]
ALL_SITES = ["n_all_sites", "r_all_sites", "ci_low_all_sites", "ci_high_all_sites"]
FINDING_TABLES = {
    "checks": [
        *FINDING_KEYS,
        "with_time",
        "r_adjusted",
        "p_adjusted",
        "survives",
        "most_influential",
        "r_without",
        "gain_per_sd",
        *ALL_SITES,
    ],
    "points": [*FINDING_KEYS, "participant_id", "value", "gain", "arm"],
    "sites": [*FINDING_KEYS, "site", "n", "r", "ci_low", "ci_high", "declared"],
}
EVIDENCE_COLUMNS: dict[str, Column] = {
    "kind": ("hypothesis (declared), omnibus (all of a matrix at once) or feature (named by an omnibus)", None),
    "name": ("The feature or composite; all for an omnibus", None),
    "r": ("Partial correlation of the feature with the normal scores of the gain", None),
    "p": ("Share of the shuffles that do as well; one-sided where a direction is declared", None),
    "p_corrected": ("p corrected over the hypotheses, over the omnibus tests, or over a matrix's features", None),
    "verdict": (
        "supported when p_corrected < association.alpha, else not_supported; not_tested where there is no p",
        None,
    ),
    "direction": ("The declared sign of r", None),
    "detectable_r": ("The smallest true r of one feature that this test would find in 80% of studies", None),
    "adjusted_for": ("Covariates, joined by +", None),
    "r_shrunk": ("r shrunk by the prior N(0, 0.5²) on Fisher's z: nearer to what new patients will show", None),
    "sites": ("The sites that declared the hypothesis, and in which it is tested, joined by +", None),
    "r_ranked": ("r with the feature's normal scores too, which one spoilt value cannot sway", None),
    "p_ranked": ("p_corrected with the features' normal scores", None),
    "verdict_ranked": ("The verdict with the features' normal scores", None),
    "gain_per_sd": ("The gain that goes with one SD more of the feature, at equal covariates", "points"),
    "n_all_sites": ("Participants in all sites, where only some declared the hypothesis", "count"),
    "r_all_sites": ("r in all sites. It is exploratory, since a site may have suggested the hypothesis", None),
    "ci_low_all_sites": ("Lower end of its 95% interval", None),
    "ci_high_all_sites": ("Upper end of its 95% interval", None),
    "declared": ("Whether the site is among those in which the finding was tested", None),
    "with_time": ("Whether the time since the stroke was known, and so adjusted for", None),
    "r_adjusted": (
        "r, adjusted also for the baseline score and the time since the stroke, both curved where n allows",
        None,
    ),
    "p_adjusted": ("Its p from shuffles, not corrected for other tests", None),
    "survives": ("Whether r_adjusted keeps its sign, with p_adjusted < association.alpha", None),
    "most_influential": ("The participant whose absence weakens the link most", None),
    "r_without": ("r without that participant", None),
    "value": ("The participant's value of the feature", "as the feature"),
    "arm": ("Group, or sequence in a crossover", None),
    "site": ("Centre", None),
}
