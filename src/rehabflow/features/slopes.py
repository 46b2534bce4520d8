"""Trends of the measures over the therapy sessions."""

from collections import defaultdict
from itertools import permutations

import numpy as np
import pandas as pd
from scipy import stats

from rehabflow.core.catalogue import Catalogue
from rehabflow.core.kinds import SEARCH
from rehabflow.core.notes import Note
from rehabflow.features import messages
from rehabflow.features.columns import COURSE_TABLE
from rehabflow.features.kinds import BCI_ACCURACY
from rehabflow.features.measures import in_matrix
from rehabflow.stats.correction import corrected

ROUNDING = 1e-11


def with_decoded_accuracy(
    sessions: pd.DataFrame, decoding: pd.DataFrame, decoder: str
) -> tuple[pd.DataFrame, list[Note]]:
    """Each person's accuracy has one source: the log if it has two therapy sessions, and otherwise the decoder.

    The two differ in level, so a change from one to the other would look like learning.
    """
    if decoding.empty:
        return sessions, []
    scores = decoding[
        (decoding.contrast == "task_vs_rest") & (decoding.decoder == decoder) & (decoding.scheme == "runs")
    ]
    shares = sessions.merge(scores[["participant_id", "session", "accuracy"]], how="left").accuracy.to_numpy(float)
    table = sessions.assign(bci_accuracy=sessions.bci_accuracy.astype(float), decoded=100 * shares)
    notes = []
    for person, therapy in table[table.kind == "therapy"].groupby("participant_id"):
        logged, decoded = therapy.bci_accuracy, therapy.decoded
        if logged.count() >= min(2, decoded.count()):
            message, unused = messages.ONLY_LOGGED, therapy.session[logged.isna() & decoded.notna()]
        else:
            message, unused = messages.ONLY_DECODED, therapy.session[logged.notna()]
            table.loc[therapy.index, "bci_accuracy"] = decoded
        if len(unused):
            notes.append(Note(person, None, messages.ACCURACY_SLOPE(), message(sessions=unused), "feature"))
    return table.drop(columns="decoded"), notes


def therapy_steps(sessions: pd.DataFrame) -> pd.DataFrame:
    therapy = sessions[sessions.kind == "therapy"].sort_values(["participant_id", "days_since_stroke", "session"])
    return therapy.assign(step=_steps(therapy))


def therapy_course(sessions: pd.DataFrame, measures: pd.DataFrame, catalogue: Catalogue) -> pd.DataFrame:
    """Each measure that has a slope, in each therapy session, in the unit of that slope."""
    course = therapy_steps(sessions).merge(in_matrix(measures, "slope", catalogue)).dropna(subset="value")
    factors = {name: slope.factor for name in course.feature.unique() if (slope := catalogue[name].kind.slope)}
    course = course.sort_values("feature", key=lambda names: names != BCI_ACCURACY.name, kind="stable")
    return course.assign(value=course.value * course.feature.map(factors).astype(float))[COURSE_TABLE]


def _steps(therapy: pd.DataFrame) -> pd.Series:
    """Sessions line up by name where most people share the names, so that a missed one shifts no other."""
    order = therapy.groupby("participant_id").cumcount() + 1
    if therapy.session.value_counts().median() <= therapy.participant_id.nunique() / 2:
        return order
    return therapy.session.map(order.groupby(therapy.session).mean().rank(method="first"))


def fit_slopes(course: pd.DataFrame) -> tuple[pd.DataFrame, list[Note]]:
    rows, unfitted = [], defaultdict(list)
    for (participant, feature), group in course.groupby(["participant_id", "feature"]):
        days, values = group.days_since_stroke.to_numpy(), group.value.to_numpy()
        if len(set(days)) < 2:
            unfitted[participant].append(feature)
            continue
        slope, intercept = np.polyfit(days, values, 1)
        if abs(slope) * np.ptp(days) < ROUNDING * np.abs(values).max():
            slope = 0.0  # what rounding leaves grows with the values, and would correlate with whatever they do
        rho, p = stats.spearmanr(days, values) if len(days) > 2 and np.ptp(values) else (np.nan, np.nan)
        if 2 < len(days) < 8 and np.ptp(values):
            p = _exact_spearman_p(days, values)
        rows.append((participant, feature, slope, intercept, rho, p, len(days)))
    notes = [
        Note(participant, None, messages.SLOPES(), messages.ONE_DAY(features=features), "feature")
        for participant, features in unfitted.items()
    ]
    return pd.DataFrame(
        rows, columns=["participant_id", "feature", "slope", "intercept", "rho", "p", "n_sessions"]
    ), notes


def _exact_spearman_p(x: np.ndarray, y: np.ndarray) -> float:
    """Over every order of a few sessions, where the t approximation would give p = 0 for any steady trend."""
    first, second = (stats.rankdata(values) - (len(values) + 1) / 2 for values in (x, y))
    orders = np.array(list(permutations(second)))
    return float(np.mean(np.abs(orders @ first) >= abs(first @ second) - 1e-9))


def session_tests(course: pd.DataFrame, catalogue: Catalogue) -> pd.DataFrame:
    """Friedman's test across the sessions that most people attended, on the people who attended all of those."""
    rows = []
    for feature in catalogue.in_order(catalogue.taken_by(SEARCH, course.feature.unique())):
        wide = course[course.feature == feature].pivot(index="participant_id", columns="step", values="value")
        wide = wide.loc[:, wide.notna().mean() > 0.5].dropna()
        if min(wide.shape) >= 3 and (wide.nunique(axis=1) > 1).any():
            rows.append((feature, *wide.shape, *stats.friedmanchisquare(*wide.to_numpy().T)))
    table = pd.DataFrame(rows, columns=["feature", "n", "n_sessions", "statistic", "p"])
    return table.assign(q=corrected(table.p))
