"""Time-frequency panels."""

from typing import Any

import numpy as np
import pandas as pd

from rehabflow.drawing.canvas import DIVERGING


def draw_map(axis: Any, values: np.ndarray, times_s: np.ndarray, hertz: np.ndarray, limit: float) -> Any:
    """Frequencies x times, from -limit (blue) to limit (red), with a line at the cue. Returns the image."""
    axis.axvline(0, color="black", linewidth=0.7)
    extent = (times_s[0], times_s[-1], hertz[0], hertz[-1])
    return axis.imshow(
        values,
        origin="lower",
        aspect="auto",
        extent=extent,
        cmap=DIVERGING,
        vmin=-limit,
        vmax=limit,
        interpolation="bilinear",
    )


def map_table(values: np.ndarray, times_s: np.ndarray, hertz: np.ndarray, column: str, decimals: int) -> pd.DataFrame:
    cells = {"frequency_hz": np.repeat(hertz, len(times_s)), "time_s": np.tile(times_s, len(hertz))}
    return pd.DataFrame(cells | {column: values.ravel().astype(float).round(decimals)})
