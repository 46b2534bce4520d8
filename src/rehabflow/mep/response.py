"""What either method measures in one sweep."""

from math import nan
from typing import NamedTuple


class Response(NamedTuple):
    present: bool
    amplitude_uv: float = 0.0
    latency_ms: float = nan
    area_uv_ms: float = 0.0
    background_uv: float = nan
    strength: float = nan
