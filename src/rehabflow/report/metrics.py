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


def _rounded(value: Any, key: str = "") -> Any:
    if isinstance(value, dict):
        return {name: _rounded(item, name) for name, item in value.items()}
    if not isinstance(value, float):
        return value
    rounded = round(float(value), 3)
    return float(f"{value:.1g}") if not rounded and key in ("p", "p_corrected") else rounded  # a p is never 0
