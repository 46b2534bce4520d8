"""Signals as text, for a page's script."""

import base64

import numpy as np


def packed(values: np.ndarray, step: float) -> dict[str, str | float]:
    """Whole steps in one byte each, in Base64. What passes 127 steps is clipped."""
    steps = np.nan_to_num(np.round(values / step)).clip(-127, 127).astype(np.int8)
    return {"step": float(step), "bytes": base64.b64encode(steps.tobytes()).decode()}
