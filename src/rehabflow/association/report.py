"""What goes with recovery: the evidence, the published search, and the published equations."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from rehabflow.association.answer import association_answer
from rehabflow.association.columns import KEYS
from rehabflow.association.findings import evidence_sentences, subject
from rehabflow.core.catalogue import MATRIX_LABELS, Catalogue
from rehabflow.core.feature_names import names_in
from rehabflow.core.language import listing
from rehabflow.study.context import Context
from rehabflow.study.settings import Settings
from rehabflow.writing.blocks import Block, Fold, Material, Section, Text, count, heading, table, with_interval
from rehabflow.writing.methods import gain_defined, held_out
from rehabflow.writing.numbers import p_text

EXPLANATION = (
    "Each search tries many models and keeps the best, so its p and R² look good even when there is nothing to find."
    " p_selection asks how often shuffled outcomes do as well, and q_selection corrects that for the number of"
    " searches. q² asks whether the search predicts a participant that it has not seen: above 0 is better than the"
    " mean, or than the covariates alone. A supported model passes both checks after correction, and a suggestive"
    " one passes them only before it."
)


def evidence_section(material: Material) -> Section:
    section = Section("Association with recovery")
    if not material.has("evidence"):
        return section
    evidence, own = material.tables["evidence"], material.settings.association
    section.findings = gain_defined(
        material.settings, evidence.outcome, material.settings.trial.primary_visit
    ) + evidence_sentences(material)
    section.answer = association_answer(material)
    shown = evidence.assign(
        outcome=evidence.outcome.map(material.context.label),
        subject=[
            MATRIX_LABELS[row.matrix] if row.kind == "omnibus" else subject(row, material.settings.catalogue)
            for row in evidence.itertuples()
        ],
        estimate=with_interval(evidence, "r"),
        verdict=evidence.verdict.str.replace("_", " "),
    )
    headers = {"kind": "Test", "outcome": "Gain in", "subject": "Against", "n": "n", "estimate": "r [95% CI]", "p": "p"}
    headers |= {"p_corrected": "Corrected p", "verdict": "Verdict", "detectable_r": "Could find r of"}
    pictures = material.pictures("evidence")
    section.blocks = [
        table(shown, headers),
        Text(
            "The r of a named feature is the best of many, and will be smaller in new patients. Declare it in the"
            " next trial."
        ),
        *pictures[:4],
        *([Fold("The other findings", pictures[4:])] if len(pictures) > 4 else []),
    ]
    adjusted = evidence.adjusted_for.iloc[0]
    section.methods.append(
        "Features were correlated with the normal scores of the gain"
        + (f", adjusting for {adjusted.replace('+', ', ')} (Freedman–Lane)" if isinstance(adjusted, str) else "")
        + f". p-values came from {own.shuffles:,} shuffles, inside arms and sites where there were any."
        + (" Declared hypotheses were corrected by max-T." if material.settings.hypotheses else "")
        + " Each matrix and outcome had one omnibus test, of the largest correlation among the features and among fixed"
        " composites, with Benjamini–Hochberg correction over those tests. A feature was named when its omnibus test"
        " and its own max-T p both passed."
    )
    return section


def association_section(material: Material) -> Section:
    section, context = Section("The published search"), material.context
    if material.has("association"):
        searches = _with_lists(material.tables["association"], material.tables["association_terms"])
        section.findings = _findings(searches, context, material.settings.association.alpha)
        section.methods.append(_methods(material.settings))
        section.blocks = [Text(EXPLANATION), *material.pictures_named("association", "verdicts")]
        for (matrix, outcome), group in searches.groupby(["matrix", "outcome"], sort=False):
            shown = group.assign(
                family=group.family.map(context.catalogue.family_label),
                verdict=group.verdict.astype(object).str.replace("_", " "),
                size=group.terms.map(len),
            )
            headers = {
                "family": "Family",
                "search": "Search",
                "n": "n",
                "size": "Terms",
                "r2": "R²",
                "adj_r2": "Adj. R²",
                "p": "p",
            }
            headers |= {
                "p_selection": "p_selection",
                "q_selection": "q_selection",
                "q2_added": "q²",
                "verdict": "Verdict",
            }
            pictures = material.pictures_named(
                "association", *(f"{kind}_{matrix}_{outcome}" for kind in ("models", "shuffles"))
            )
            section.blocks += [
                heading(f"{MATRIX_LABELS[matrix].capitalize()} against gain in {context.label(outcome)}"),
                table(shown, headers),
                Fold("Figures: the models on the head, and their shuffles", pictures),
                Fold(
                    "Coefficients and stability of each model",
                    [block for _, row in group.iterrows() for block in _model(material, row)],
                ),
            ]
    return section


def _with_lists(searches: pd.DataFrame, terms: pd.DataFrame) -> pd.DataFrame:
    """With the columns that join names by + as lists."""
    known = {keys: list(own) for keys, own in terms.groupby(KEYS).term}
    rows = [(row, known.get((row.matrix, row.family, row.outcome), [])) for row in searches.itertuples()]
    joined = ("terms", "baseline_correlated", "adjusted_for")
    return searches.assign(**{name: [names_in(getattr(row, name), own) for row, own in rows] for name in joined})


def _findings(searches: pd.DataFrame, context: Context, alpha: float) -> list[str]:
    checked = searches.dropna(subset="verdict")
    passed = checked[checked.verdict != "not_supported"].sort_values(["q_selection", "p_selection"], kind="stable")
    passed = passed[~passed.assign(terms=passed.terms.map(frozenset)).duplicated(["matrix", "outcome", "terms"])]
    found = {verdict: passed[passed.verdict == verdict] for verdict in ("supported", "suggestive")}
    sentences = []
    if len(checked):
        sentences.append(
            f"Of {count(len(checked), 'search', 'searches')} by the published method, {(checked.p < alpha).sum()} found"
            f" a model with p < {alpha:g}. After allowing for the search itself, the distinct models that remain are"
            f" {len(found['supported'])} supported and {len(found['suggestive'])} suggestive. So many searches seldom"
            " find even a strong link, so a lack of them shows little."
        )
    if len(checked) < len(searches):
        sentences.append(
            f"{count(len(searches) - len(checked), 'search', 'searches')} ran without shuffles. Their p-values say"
            " nothing about new patients."
        )
    for verdict, rows in found.items():
        for row in rows.itertuples():
            sentence = (
                f"{verdict.capitalize()}: gain in {context.label(row.outcome)} goes with {MATRIX_LABELS[row.matrix]} of"
                f" {listing(map(context.catalogue.label, row.terms))} (search of {context.catalogue.family_label(row.family)};"
                f" {p_text(row.p_selection, 'p_selection')}, {p_text(row.q_selection, 'q_selection')}, q² ="
                f" {row.q2_added:.2f})."
            )
            if pd.notna(row.q2_without):
                sentence += f" Without {row.rests_on}, q² is {row.q2_without:.2f}."
            sentences.append(
                sentence
                + (" Treat it as an idea for the next trial." if verdict == "suggestive" else "")
                + _severity(row, context.catalogue)
            )
    return sentences


def _severity(row: Any, catalogue: Catalogue) -> str:
    tied = row.baseline_correlated
    if not tied or "baseline_score" in row.adjusted_for:
        return ""
    return (
        " It may only reflect initial severity: the baseline score is correlated with"
        f" {listing(map(catalogue.label, tied))}."
    )


def _model(material: Material, row: pd.Series) -> list[Block]:
    terms, stability = (
        frame[(frame[KEYS] == row[KEYS]).all(axis=1)]
        for frame in (material.tables["association_terms"], material.tables["association_stability"])
    )
    if not row.terms:
        return [Text(f"{material.settings.catalogue.family_label(row.family)}: no feature entered the model.")]
    shown = terms.assign(
        label=terms.term.map(material.settings.catalogue.label),
        estimate=with_interval(terms, "coefficient"),
        share=100 * terms.term.map(stability.set_index("feature").fold_share).astype(float),
    )
    distance = "" if pd.isna(row.cooks_distance) else f" (Cook's distance {row.cooks_distance:.2g})"
    return [
        Text(
            f"{material.settings.catalogue.family_label(row.family)}: {row.most_influential} moves the fit most{distance}.{_severity(row, material.settings.catalogue)}"
        ),
        table(shown, {"label": "Term", "estimate": "Coefficient [95% CI]", "p": "p", "share": "Chosen in folds (%)"}),
    ]


def published_section(material: Material) -> Section:
    section = Section("Published equations")
    if not material.has("published"):
        return section
    equations, terms = material.tables["published"], material.tables["published_terms"]
    names = {kind: list(rows.equation) for kind, rows in equations.groupby("agreement")}
    endings = {
        "one_term_differs": "One coefficient differs in",
        "differs": "The tables given here do not reproduce",
        "not_refitted": "Data that is not in this study would be needed for",
    }
    sentence = (
        f"{len(names.get('agrees', []))} of {count(len(equations), 'published equation')} refit to the printed"
        " coefficients."
    )
    section.findings = [
        " ".join([sentence, *(f"{text} {listing(names[kind])}." for kind, text in endings.items() if kind in names)])
    ]
    shown = equations.assign(outcome=equations.outcome.map(material.context.label))
    detail = terms.assign(
        term=terms.term.map(material.settings.catalogue.label), refit=with_interval(terms, "coefficient")
    )
    section.blocks = [
        Text(
            "Each equation is refitted with its own terms. Printed tables are rounded, so small differences are"
            " expected, and a larger one may have a cause as simple as a transcription."
        ),
        table(
            shown,
            {
                "equation": "Equation",
                "outcome": "Outcome",
                "published_adj_r2": "Printed adj. R²",
                "adj_r2": "Adj. R²",
                "r2": "R²",
                "p": "p",
                "comment": "Comparison",
            },
        ),
        Fold(
            "Every term",
            [
                table(
                    detail,
                    {"equation": "Equation", "term": "Term", "published": "Printed", "refit": "Refitted [95% CI]"},
                )
            ],
        ),
        *material.pictures("published"),
    ]
    return section


def _methods(settings: Settings) -> str:
    own = settings.association
    stepwise = f"stepwise from each single feature (enter {own.enter_p:g}, remove {own.remove_p:g})"
    search = {
        "auto": f"over every subset up to {own.max_subsets:,} of them, and otherwise {stepwise}",
        "exhaustive": "over every subset",
        "stepwise": stepwise,
    }[own.search]
    adjusted = (
        f" Every model included {listing(own.adjust_for)}, and residuals were shuffled (Freedman–Lane)."
        if own.adjust_for
        else ""
    )
    return (
        f"For each matrix, family and outcome, the linear model of at most {own.max_terms} terms (and n − 2) with the"
        f" smallest F-test p was sought {search}. In the families of all coherences and all features, no two terms had"
        f" a Spearman p < {own.correlated_p:g}. Features missing in over {own.max_missing_share:.0%} of participants"
        f" were dropped, then incomplete participants.{adjusted} The whole search was repeated on {own.permutations}"
        f" shuffled outcomes (p_selection; Benjamini–Hochberg for q_selection) and on held-out participants (q²)."
        f" {held_out(settings)}"
        f" The seed was {settings.seed}."
    )


def metrics(tables: Mapping[str, pd.DataFrame]) -> dict[str, Any]:
    found = {}
    if len(searches := tables.get("association", pd.DataFrame())):
        verdicts = {name: (searches.verdict == name).sum() for name in ("supported", "suggestive")}
        found["association"] = {
            "searches": len(searches),
            "smallest_p_selection": searches.p_selection.min(),
            **verdicts,
        }
    if len(evidence := tables.get("evidence", pd.DataFrame())):
        found["evidence_supported"] = (evidence.verdict == "supported").groupby(evidence.kind).sum().to_dict()
    return found


SEARCH = {"matrix": "Matrix", "family": "Family", "outcome": "Outcome"}
COEFFICIENT = {"coefficient": "Coefficient", "ci_low": "2.5%", "ci_high": "97.5%"}
LATEX = {
    "evidence": (
        "Declared hypotheses, omnibus tests and named features",
        {"kind": "Test", "matrix": "Matrix", "outcome": "Outcome", "name": "Feature", "n": "n", "r": "r"}
        | {"ci_low": "2.5%", "ci_high": "97.5%", "p_corrected": "Corrected p", "verdict": "Verdict"},
    ),
    "association": (
        "Searches",
        SEARCH
        | {
            "n": "n",
            "adj_r2": "Adj. R²",
            "p": "p",
            "p_selection": "p sel.",
            "q_selection": "q sel.",
            "q2": "q²",
            "verdict": "Verdict",
        },
    ),
    "association_terms": ("Coefficients of the chosen models", SEARCH | {"term": "Term"} | COEFFICIENT),
    "published": (
        "Published equations, refitted",
        {
            "equation": "Equation",
            "outcome": "Outcome",
            "published_adj_r2": "Printed adj. R²",
            "adj_r2": "Adj. R²",
            "p": "p",
            "agreement": "Agreement",
        },
    ),
    "published_terms": (
        "Published coefficients, refitted",
        {"equation": "Equation", "term": "Term", "published": "Printed"} | COEFFICIENT,
    ),
}
SECTIONS = (evidence_section, association_section, published_section)
