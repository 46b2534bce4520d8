"""Motor thresholds and recruitment curves, as defined by Rossini et al. (2015)."""

from typing import Any

import numpy as np
import pandas as pd

from rehabflow.mep.choice import is_paired
from rehabflow.mep.columns import KEYS, RECRUITMENT_TABLE
from rehabflow.mep.settings import Tms

MIN_INTENSITIES = 5
MIN_WIDTH = 0.25  # of the curve, in points of intensity


def sigmoid(intensity: Any, base_uv: float, top_uv: float, s50: float, k: float) -> Any:
    return base_uv + top_uv / (1 + np.exp(np.clip((s50 - intensity) / k, -50, 50)))


def recruitment(sweeps: pd.DataFrame, settings: Tms) -> pd.DataFrame:
    """A row for each muscle and condition with single pulses at several intensities. `sweeps` has their `status`."""
    keys, rows = [*KEYS, "channel", "condition"], []
    single = sweeps[sweeps.counted & sweeps.intensity.notna() & ~is_paired(sweeps)]
    for own, series in single.groupby(keys, dropna=False, sort=False):
        if series.intensity.nunique() > 1:
            reasons: list[str] = []
            row = dict(zip(keys, own, strict=True)) | {"n_intensities": series.intensity.nunique()}
            row |= {"threshold": _threshold(series, settings, reasons), **_curve(series, reasons)}
            rows.append(row | {"reason": " ".join(reasons) or None})
    return pd.DataFrame(rows, columns=RECRUITMENT_TABLE)


def _threshold(series: pd.DataFrame, settings: Tms, reasons: list[str]) -> float:
    relaxed = series[~series.active]
    levels = (relaxed.present & (relaxed.status != "negative")).groupby(relaxed.intensity).agg(["mean", "size"])
    enough = levels[levels["size"] >= settings.min_sweeps]
    reached = enough.index[enough["mean"] >= 0.5]
    if enough.empty:
        reasons.append(f"No threshold: no intensity has {settings.min_sweeps} relaxed sweeps.")
    elif reached.empty:
        reasons.append(
            f"No threshold: up to {enough.index.max():g}%, under half of the sweeps reach {settings.present_uv:g} µV."
        )
    elif reached.min() == enough.index.min() or (levels["mean"][levels.index < reached.min()] >= 0.5).any():
        reasons.append("The threshold may be lower: no weaker intensity with enough relaxed sweeps rules that out.")
    return float(reached.min()) if len(reached) else np.nan


def _curve(series: pd.DataFrame, reasons: list[str]) -> dict[str, Any]:
    if series.intensity.nunique() < MIN_INTENSITIES or not (series.status == "positive").any():
        reasons.append(f"No curve: it needs {MIN_INTENSITIES} intensities, and a MEP.")
        return {}
    from scipy.optimize import least_squares

    x, y = series.intensity.to_numpy(float), series.peak_to_peak_uv.to_numpy(float)
    span = np.ptp(x)
    limits = [0, 0, x.min() - span, MIN_WIDTH], [np.inf, 20 * y.max(), x.max() + span, max(span, 1)]
    starts = [[y.min(), y.max(), middle, max(span / 10, MIN_WIDTH)] for middle in np.quantile(x, [0.25, 0.5, 0.75])]
    fits = [least_squares(lambda own: sigmoid(x, *own) - y, start, bounds=limits, x_scale="jac") for start in starts]
    base_uv, top_uv, s50, k = min(fits, key=lambda fit: fit.cost).x
    if not (plateau := bool(s50 + 2 * k <= x.max())):
        reasons.append("No plateau was reached, so top_uv and s50 are extrapolated.")
    return {"s50": s50, "top_uv": top_uv, "slope": top_uv / (4 * k), "base_uv": base_uv, "k": k, "plateau": plateau}
