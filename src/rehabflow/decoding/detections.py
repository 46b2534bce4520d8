"""What a replay's decisions detect, and what they would detect if the cues lay elsewhere.

`chances` is the probability of the task, or of right, by time. `since_s` is its `shown` decisions x cues.
"""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from rehabflow.decoding.settings import Decoding

Scored = tuple[dict[str, float], np.ndarray]  # the results, and what was cued at each decision
MAX_SHIFTS = 200


def _is_on(chances: pd.Series, settings: Decoding) -> pd.Series:
    count = 1 + int(np.ceil(settings.replay_dwell_s / settings.replay_step_s - 1e-9))
    return chances.rolling(count).min() >= settings.replay_threshold


def _by_chance(decided: np.ndarray, detected: Callable[[np.ndarray], np.ndarray]) -> float:
    shifts = np.unique(np.linspace(1, len(decided) - 1, MAX_SHIFTS).astype(int))
    return float(np.mean([detected(np.roll(decided, shift)).mean() for shift in shifts]))


def _median_delay_s(since_s: np.ndarray, hits: np.ndarray, detected: np.ndarray) -> float:
    return float(np.median(np.where(hits, since_s, np.inf).min(axis=0)[detected])) if detected.any() else np.nan


def against_rest(
    chances: pd.Series, shown: np.ndarray, since_s: np.ndarray, rest_s: tuple[float, float], settings: Decoding
) -> Scored:
    """A trial is detected when the decoder switches on between its cue and its end."""
    on = _is_on(chances, settings)
    switches, in_task = (
        (on & ~on.shift(fill_value=True))[shown].to_numpy(),
        (since_s > 0) & (since_s <= settings.window_s[1]),
    )

    def detected(switched_on: np.ndarray) -> np.ndarray:
        return in_task[switched_on].sum(axis=0) > 0

    row = {"detected": detected(switches).mean(), "detected_by_chance": _by_chance(switches, detected)}
    row["delay_s"] = _median_delay_s(since_s, in_task & switches[:, None], detected(switches))
    # A decision is at rest only when its whole window is.
    at_rest = ((since_s >= rest_s[0] + settings.replay_window_s) & (since_s <= rest_s[1])).any(axis=1)
    if at_rest.any():
        row["false_per_min"] = 60 * switches[at_rest].mean() / np.diff(chances.index).mean()
        row["active_at_rest"] = on[shown][at_rest].mean()
    return row, np.select([in_task.any(axis=1), at_rest], ["task", "rest"], "neither")


def left_or_right(
    chances: pd.Series, shown: np.ndarray, since_s: np.ndarray, hands: Sequence[str], settings: Decoding
) -> Scored:
    """A trial is detected when the cued hand is on for longer than the other."""
    sides = (1 * _is_on(chances, settings) - 1 * _is_on(1 - chances, settings))[shown].to_numpy()
    in_task = (since_s > settings.window_s[0]) & (since_s <= settings.window_s[1])
    wanted = in_task * np.where(np.array(hands) == "right", 1, -1)

    def detected(chosen_sides: np.ndarray) -> np.ndarray:
        return chosen_sides @ wanted > 0

    row = {"detected": detected(sides).mean(), "detected_by_chance": _by_chance(sides, detected)}
    row["delay_s"] = _median_delay_s(since_s, wanted * sides[:, None] > 0, detected(sides))
    return row, np.select([wanted.sum(axis=1) > 0, wanted.sum(axis=1) < 0], ["right", "left"], "neither")
