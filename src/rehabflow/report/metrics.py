"""A few numbers that sum a study up, for comparing runs. None of them is about one person."""

from collections.abc import Mapping
from typing import Any

import pandas as pd


def study_metrics(tables: Mapping[str, pd.DataFrame], simulated: bool) -> dict[str, Any]:
    metrics: dict[str, Any] = {"simulated": simulated, "participants": len(tables["participants"])}
    if "recordings" in tables:
        metrics["recordings"] = {"listed": len(tables["recordings"]), "used": tables["recordings"].used.sum()}
    if len(searches := tables.get("association", pd.DataFrame())):
        metrics["association"] = {
            "searches": len(searches),
            "smallest_p_selection": _rounded(searches.p_selection.min()),
        }
        metrics["association"] |= {name: (searches.verdict == name).sum() for name in ("supported", "suggestive")}
    for row in tables.get("prognosis", pd.DataFrame()).itertuples():
        if row.scheme == "cv":
            metrics.setdefault("prognosis_mae", {}).setdefault(row.outcome, {})[row.model] = _rounded(row.mae)
    if len(scores := tables.get("decoding", pd.DataFrame())):
        for (contrast, decoder), auc in (
            scores[scores.scheme == "runs"].groupby(["contrast", "decoder"]).auc.mean().items()
        ):
            metrics.setdefault("decoding_auc", {}).setdefault(contrast, {})[decoder] = _rounded(auc)
    return metrics


def _rounded(value: Any) -> float:
    return round(float(value), 3)
