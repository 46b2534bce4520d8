"""Dyskinetic movement in 1 s windows of EMG or acceleration, and its onset."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from sklearn.base import clone
from sklearn.model_selection import PredefinedSplit, cross_val_predict, cross_val_score, train_test_split
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import MinMaxScaler
from sklearn.svm import SVC

from rehabflow.core.errors import Skipped
from rehabflow.dyskinesia import messages
from rehabflow.dyskinesia.periods import Periods
from rehabflow.dyskinesia.settings import Lfp
from rehabflow.stats.chance import chance_limit

FOLDS, TEST_SHARE = 5, 0.2
CHANCE_ALPHA = 0.01  # strict, since neighbouring windows are not quite independent
MIN_WINDOWS = 10
SUREST = 0.02  # no rate is taken as nearer to 0 or 1, or one window would decide everything
TREMOR_RATIO, MOVING_RATIO = 2, 1.5  # over the stillest stretch of the recording
RMS = 6  # its place among a window's features


def _seconds(data: np.ndarray, rate_hz: float) -> np.ndarray:
    """... x windows x samples. Window k starts at k seconds."""
    starts = np.round(np.arange(int(data.shape[-1] / rate_hz + 1e-9)) * rate_hz).astype(int)
    return data[..., starts[:, None] + np.arange(int(rate_hz))]


def _describe(windows: np.ndarray) -> np.ndarray:
    """Of the signal and of its spectrum: integrated and mean absolute value, sum of squares, variance and RMS.

    Then the spectrum's peak, and its frequency.
    """
    spectrum = np.abs(np.fft.rfft(windows - windows.mean(axis=1, keepdims=True)))
    columns = [spectrum.max(axis=1), spectrum.argmax(axis=1)]
    for values in (np.abs(windows), spectrum):
        columns += [
            values.sum(axis=1),
            values.mean(axis=1),
            (values**2).sum(axis=1),
            values.var(axis=1),
            np.sqrt((values**2).mean(axis=1)),
        ]
    return np.column_stack(columns)


def emg_features(filtered_uv: np.ndarray, rate_hz: float) -> np.ndarray:
    return _describe(np.abs(_seconds(filtered_uv[0], rate_hz)))


def acceleration_features(axes: np.ndarray, rate_hz: float) -> np.ndarray:
    """Of the size of the acceleration without each window's mean, which is gravity, and of the size of the jerk."""
    windows = _seconds(axes, rate_hz)
    parts = windows - windows.mean(axis=-1, keepdims=True), np.diff(windows)
    return np.hstack([_describe(np.linalg.norm(part, axis=0)) for part in parts])


def _scores(truth: np.ndarray, predicted: np.ndarray) -> dict[str, float]:
    hits, alarms = np.sum(truth & predicted), np.sum(~truth & predicted)
    return {
        "accuracy": float(np.mean(truth == predicted)),
        "precision": hits / (hits + alarms) if hits + alarms else np.nan,
        "recall": hits / truth.sum(),
        "f1": 2 * hits / (truth.sum() + hits + alarms),
        "false_positive_rate": alarms / np.sum(~truth),
    }


def classify(
    features: Mapping[str, np.ndarray], periods: Periods, settings: Lfp, seed: int
) -> tuple[pd.DataFrame, dict[str, np.ndarray]]:
    """One SVM for the sensors of a kind: its scores, and each sensor's verdict for every second.

    A window also carries which sensor it is from, so that a sensor's gain is not taken for movement.
    """
    off, on = (np.arange(int(np.ceil(start_s)), int(stop_s + 1e-9)) for start_s, stop_s in periods)
    if min(len(off), len(on)) < MIN_WINDOWS:
        raise Skipped(messages.TOO_FEW_WINDOWS(length_s=MIN_WINDOWS))
    marked = {
        name: np.hstack([windows, np.tile([other == name for other in features], (len(windows), 1))])
        for name, windows in features.items()
    }
    x = np.vstack([windows[np.append(off, on)] for windows in marked.values()])
    y = np.tile(np.repeat([False, True], [len(off), len(on)]), len(features))
    sensors = np.repeat(list(features), len(off) + len(on))
    blocks = np.tile(
        np.concatenate([np.arange(len(period)) * FOLDS // len(period) for period in (off, on)]), len(features)
    )
    model = make_pipeline(MinMaxScaler(), SVC(C=settings.svm_c, gamma="auto", tol=0.001))

    train, test = train_test_split(
        np.arange(len(y)), test_size=TEST_SHARE, random_state=seed, stratify=np.char.add(sensors, y.astype(str))
    )
    inner = cross_val_score(model, x[train], y[train], cv=FOLDS).mean()
    held_out = {
        "blocked": (np.arange(len(y)), cross_val_predict(model, x, y, cv=PredefinedSplit(blocks))),
        "shuffled": (test, clone(model).fit(x[train], y[train]).predict(x[test])),
    }
    rows = []
    for scheme, (indices, predicted) in held_out.items():
        for name in features:
            is_sensor = sensors[indices] == name
            truth = y[indices][is_sensor]
            limit = chance_limit(len(truth), max(truth.mean(), 1 - truth.mean()), CHANCE_ALPHA, scheme == "blocked")
            rows.append(
                {
                    "sensor": name,
                    "scheme": scheme,
                    **_scores(truth, predicted[is_sensor]),
                    "chance_limit": limit,
                    "inner_accuracy": inner if scheme == "shuffled" else np.nan,
                }
            )
    model.fit(x, y)
    return pd.DataFrame(rows), {name: model.predict(windows) for name, windows in marked.items()}


def moving_despite_tremor(features: np.ndarray, periods: Periods) -> np.ndarray | None:
    """For a limb that moves during OFF, the seconds in which it is not still. None for any other."""
    sizes = pd.Series(features[:, RMS])
    still = sizes.rolling(MIN_WINDOWS).median().min()
    if sizes[: int(periods.off_s[1])].median() <= TREMOR_RATIO * still:
        return None
    return sizes.to_numpy() > MOVING_RATIO * still


def published_onset(dyskinetic: np.ndarray, after_s: float) -> float:
    """The second from which every window to the end is dyskinetic, or NaN."""
    start = max(np.flatnonzero(~dyskinetic).max(initial=-1) + 1, np.ceil(after_s))
    return float(start) if start < len(dyskinetic) else np.nan


def change_point(dyskinetic: np.ndarray, after_s: float, off_rate: float, on_rate: float) -> tuple[float, float]:
    """The likeliest second at which the share of dyskinetic windows goes from one rate to the other, or NaN.

    Also the share of the later windows that are not dyskinetic, since real dyskinesia pauses.
    """
    off_rate, on_rate = np.clip([off_rate, on_rate], SUREST, 1 - SUREST)
    backwards = dyskinetic[int(np.ceil(after_s)) :][::-1]
    evidence = np.cumsum(np.where(backwards, np.log(on_rate / off_rate), np.log((1 - on_rate) / (1 - off_rate))))
    if evidence.max(initial=0) < -np.log(CHANCE_ALPHA):
        return np.nan, np.nan
    length = int(evidence.argmax()) + 1
    return float(len(dyskinetic) - length), float(1 - backwards[:length].mean())
