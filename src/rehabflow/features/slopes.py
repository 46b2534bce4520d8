"""Trends of ERD/ERS and BCI accuracy over the therapy sessions."""

from itertools import permutations

import numpy as np
import pandas as pd
from scipy import stats

from rehabflow.core.feature_names import feature_order, is_published
from rehabflow.core.language import listing
from rehabflow.core.notes import Note
from rehabflow.features.columns import COURSE_TABLE
from rehabflow.features.matrices import session_features
from rehabflow.stats.correction import corrected
from rehabflow.tables import stack


def with_decoded_accuracy(
    sessions: pd.DataFrame, decoding: pd.DataFrame | None, decoder: str
) -> tuple[pd.DataFrame, list[Note]]:
    """Each person's accuracy has one source: the log if it has two therapy sessions, and otherwise the decoder.

    The two differ in level, so a change from one to the other would look like learning.
    """
    if decoding is None or decoding.empty:
        return sessions, []
    own = decoding[(decoding.contrast == "task_vs_rest") & (decoding.decoder == decoder) & (decoding.scheme == "runs")]
    shares = sessions.merge(own[["participant_id", "session", "accuracy"]], how="left").accuracy.to_numpy(float)
    table = sessions.assign(bci_accuracy=sessions.bci_accuracy.astype(float), decoded=100 * shares)
    notes = []
    for person, therapy in table[table.kind == "therapy"].groupby("participant_id"):
        logged, decoded = therapy.bci_accuracy, therapy.decoded
        if logged.count() >= min(2, decoded.count()):
            used, other, unused = "logged", "decoded", therapy.session[logged.isna() & decoded.notna()]
        else:
            used, other, unused = "decoded", "logged", therapy.session[logged.notna()]
            table.loc[therapy.index, "bci_accuracy"] = decoded
        if len(unused):
            reason = f"Only {used} accuracy is used, and not the {other} one of {listing(unused)}."
            notes.append(Note(person, None, "BCI accuracy slope", reason, "feature"))
    return table.drop(columns="decoded"), notes


def therapy_steps(sessions: pd.DataFrame) -> pd.DataFrame:
    therapy = sessions[sessions.kind == "therapy"].sort_values(["participant_id", "days_since_stroke", "session"])
    return therapy.assign(step=_steps(therapy))


def therapy_course(sessions: pd.DataFrame, erd: pd.DataFrame | None, erd_column: str) -> pd.DataFrame:
    """Each feature in each therapy session: the published ones in percent, and the others in decibels."""
    therapy = therapy_steps(sessions)
    parts = [therapy.assign(feature="bci_accuracy", value=therapy.bci_accuracy)]
    if erd is not None and len(erd):
        measured = therapy.merge(session_features({"erd": erd}, erd_column))
        parts.append(
            measured.assign(value=measured.value * measured.feature.map(is_published).map({True: 100, False: 1}))
        )
    return stack(part[COURSE_TABLE] for part in parts).dropna(subset="value")


def _steps(therapy: pd.DataFrame) -> pd.Series:
    """Sessions line up by name where most people share the names, so that a missed one shifts no other."""
    order = therapy.groupby("participant_id").cumcount() + 1
    if therapy.session.value_counts().median() <= therapy.participant_id.nunique() / 2:
        return order
    return therapy.session.map(order.groupby(therapy.session).mean().rank(method="first"))


def fit_slopes(course: pd.DataFrame) -> tuple[pd.DataFrame, list[Note]]:
    rows, notes = [], []
    for (participant, feature), group in course.groupby(["participant_id", "feature"]):
        days, values = group.days_since_stroke.to_numpy(), group.value.to_numpy()
        if len(set(days)) < 2:
            item = "BCI accuracy slope" if feature == "bci_accuracy" else "ERD/ERS slopes"
            notes.append(
                Note(participant, None, item, "A slope needs therapy sessions on at least two days.", "feature")
            )
            continue
        slope, intercept = np.polyfit(days, values, 1)
        rho, p = stats.spearmanr(days, values) if len(days) > 2 and np.ptp(values) else (np.nan, np.nan)
        if 2 < len(days) < 8 and np.ptp(values):
            p = _exact_spearman_p(days, values)
        rows.append((participant, feature, slope, intercept, rho, p, len(days)))
    return pd.DataFrame(
        rows, columns=["participant_id", "feature", "slope", "intercept", "rho", "p", "n_sessions"]
    ), notes


def _exact_spearman_p(x: np.ndarray, y: np.ndarray) -> float:
    """Over every order of a few sessions, where the t approximation would give p = 0 for any steady trend."""
    first, second = (stats.rankdata(values) - (len(values) + 1) / 2 for values in (x, y))
    orders = np.array(list(permutations(second)))
    return float(np.mean(np.abs(orders @ first) >= abs(first @ second) - 1e-9))


def session_tests(course: pd.DataFrame) -> pd.DataFrame:
    """Friedman's test across the sessions that most people attended, on the people who attended all of those."""
    rows = []
    for feature in sorted(filter(is_published, course.feature.unique()), key=feature_order):
        wide = course[course.feature == feature].pivot(index="participant_id", columns="step", values="value")
        wide = wide.loc[:, wide.notna().mean() > 0.5].dropna()
        if min(wide.shape) >= 3 and (wide.nunique(axis=1) > 1).any():
            rows.append((feature, *wide.shape, *stats.friedmanchisquare(*wide.to_numpy().T)))
    table = pd.DataFrame(rows, columns=["feature", "n", "n_sessions", "statistic", "p"])
    return table.assign(q=corrected(table.p))
