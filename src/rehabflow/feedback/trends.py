"""The published tests inside one person: accuracy over sessions and schemes, and trends in coherence."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from rehabflow.feedback.surrogates import Coherences
from rehabflow.stats.correction import corrected
from rehabflow.stats.groups import Comparison
from rehabflow.stats.people import pearson
from rehabflow.tables import Collector


def accuracy_tests(runs: pd.DataFrame, alpha: float, results: Collector) -> None:
    """The run is the observation."""
    who = {"participant_id": runs.participant_id.iloc[0]}
    for condition, scheme_runs in runs.groupby("condition", sort=False):
        sessions = Comparison({f"{step:g}": values for step, values in scheme_runs.groupby("step").accuracy}, alpha)
        summary = (
            scheme_runs.groupby(["session", "step"], sort=False)
            .accuracy.agg(accuracy="mean", sd="std", n_runs="count")
            .reset_index()
        )
        results.add(
            "accuracy",
            summary.assign(
                **who,
                source=runs.source.iloc[0],
                condition=condition,
                interval=summary.step.map("{:g}".format).map(sessions.intervals()),
            ),
        )
        results.add(
            "tests", [who | {"factor": "session", "condition": condition, "rises": sessions.rises} | sessions.row()]
        )
    if runs.condition.nunique() > 1:
        schemes = Comparison(dict(list(runs.groupby("condition", sort=False).accuracy)), alpha)
        results.add("tests", [who | {"factor": "scheme"} | schemes.row()])


def event_related(task: Coherences, rest: Coherences) -> np.ndarray:
    """Pairs x values: imagery minus the mean of the retained rest values. NaN where a value is not retained."""
    counts = rest.passed.sum(axis=0)
    baseline = np.where(counts, (rest.values * rest.passed).sum(axis=0) / np.maximum(counts, 1), np.nan)
    changes = np.where(task.passed, task.values - baseline, np.nan)
    return changes.swapaxes(0, 1).reshape(changes.shape[1], -1)


def coherence_trends(
    rows: pd.DataFrame, values: Mapping[tuple[str, str, int], np.ndarray], alpha: float, results: Collector
) -> None:
    """`values` is by condition, pair and step. Only the rising pairs, which are drawn, get intervals."""
    accuracy = results.table("accuracy")
    intervals: dict[tuple[str, str, int], float] = {}
    for condition, scheme_rows in rows.groupby("condition", sort=False):
        tests = []
        for pair, sessions in scheme_rows.groupby("pair", sort=False):
            comparison = Comparison({str(step): values[condition, pair, step] for step in sessions.step}, alpha)
            # The rule is about the scheme's very first and last sessions, so none may have dropped out.
            rises = comparison.rises and len(comparison.names) == len(sessions)
            if rises:
                intervals |= {(condition, pair, int(step)): half for step, half in comparison.intervals().items()}
            link = pearson(
                sessions.set_index("step").ercoh, accuracy[accuracy.condition == condition].set_index("step").accuracy
            )
            tests.append(
                {"pair": pair, "rises": rises, "r_ca": link["r"], "n_sessions": link["n"], "p_ca": link["p"]}
                | comparison.row()
            )
        table = pd.DataFrame(tests).assign(participant_id=scheme_rows.participant_id.iloc[0], condition=condition)
        results.add("trends", table.assign(q=corrected(table.p), q_ca=corrected(table.p_ca)))
    keys = zip(rows.condition, rows.pair, rows.step, strict=True)
    results.add("coherence", rows.assign(interval=[intervals.get(key, np.nan) for key in keys]))
