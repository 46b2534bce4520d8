"""Whether a few extreme values of a feature make or hide a link."""

from collections.abc import Iterator, Sequence
from copy import copy

import pandas as pd
from scipy import stats

from rehabflow.association import messages
from rehabflow.association.columns import FINDING_KEYS, RANKED_CHECK
from rehabflow.association.evidence import Cohort, all_tests, matrix_file, omnibus_item
from rehabflow.association.settings import Hypothesis
from rehabflow.core.notes import Note

FAR_SDS = 5


def with_ranked_check(
    cohort: Cohort, evidence: pd.DataFrame, hypotheses: Sequence[Hypothesis]
) -> tuple[pd.DataFrame, list[Note]]:
    """The evidence beside the same tests of the features' normal scores, and the warnings that they call for.

    Only features that bear on a verdict are screened: among hundreds, some always have a far value.
    """
    ranked = evidence
    if not cohort.settings.ranked:
        twin = copy(cohort)
        twin.settings, twin.notes = cohort.settings.model_copy(update={"ranked": True}), []
        ranked = all_tests(twin, hypotheses)
    check = ranked[[*FINDING_KEYS, "r", "p_corrected", "verdict"]].set_axis([*FINDING_KEYS, *RANKED_CHECK], axis=1)
    checked = (
        evidence.merge(check, how="left", on=FINDING_KEYS) if len(evidence) else evidence.join(check[RANKED_CHECK])
    )
    bearing = pd.concat([evidence, ranked[ranked.verdict == "supported"]]).dropna(subset="r")
    return checked, [*_far_values(cohort, bearing), *_changed_verdicts(checked)]


def robust_distances(values: pd.Series, sites: pd.Series) -> pd.Series:
    """From the site's median, in SDs estimated by the median deviation. Empty where most values are the same."""
    deviations = (values - values.groupby(sites).transform("median")).abs()
    sd = deviations.median() / stats.norm.ppf(0.75)
    return deviations / sd if sd > 1e-9 * values.abs().max() else deviations[:0]


def _far_values(cohort: Cohort, bearing: pd.DataFrame) -> Iterator[Note]:
    sites = cohort.people.reindex(columns=["site"]).site.astype(object).fillna("").astype(str)
    for (matrix, name), rows in bearing.groupby(["matrix", "name"], sort=False):
        has_gain = pd.concat([cohort.outcomes[matrix, outcome].gain for outcome in rows.outcome]).dropna().index
        values = pd.Series(cohort.values(matrix, name), dtype=float).dropna()
        values = values[values.index.isin(has_gain)]
        distances = robust_distances(values, sites[values.index])
        message = messages.FAR_VALUE_RANKED if cohort.settings.ranked else messages.FAR_VALUE
        for person, sds in distances[distances > FAR_SDS].items():
            reason = message(feature=name, person=str(person), value=float(values[person]), sds=float(sds))
            yield Note(str(person), None, matrix_file(matrix), reason, "warning")


def _changed_verdicts(checked: pd.DataFrame) -> Iterator[Note]:
    """A named feature has its sentence in the report instead, since its omnibus test speaks for it here."""
    changed = checked[checked.p_ranked.notna() & (checked.verdict != checked.verdict_ranked)]
    for row in changed[changed.kind != "feature"].itertuples():
        is_declared = row.kind == "hypothesis"
        item = messages.HYPOTHESIS(feature=row.name) if is_declared else omnibus_item(row.matrix, row.outcome)
        message = messages.FAILS_WHEN_RANKED if row.verdict == "supported" else messages.PASSES_WHEN_RANKED
        yield Note(None, None, item, message(p=float(row.p_corrected), ranked=float(row.p_ranked)), "warning")
