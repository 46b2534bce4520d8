"""A few numbers that sum a study up, for comparing runs. None of them is about one person."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from rehabflow.pipeline.topics import TOPICS


def study_metrics(tables: Mapping[str, pd.DataFrame], simulated: bool) -> dict[str, Any]:
    metrics: dict[str, Any] = {"simulated": simulated, "participants": len(tables["participants"])}
    if "recordings" in tables:
        metrics["recordings"] = {"listed": len(tables["recordings"]), "used": tables["recordings"].used.sum()}
    for topic in TOPICS:
        if any(name in tables for name in topic.metric_tables):
            metrics |= topic.module("report").metrics(tables)
    return _rounded(metrics)


def _rounded(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _rounded(item) for key, item in value.items()}
    return round(float(value), 3) if isinstance(value, float) else value
