"""An exported decoder on a stream of samples. Input that cannot be trusted gives no decisions."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from scipy.signal import sosfilt

from rehabflow.core.errors import RecordingError
from rehabflow.core.language import listing
from rehabflow.core.voltage import microvolts_in
from rehabflow.decoding import messages
from rehabflow.decoding.online import OnlineDecoder
from rehabflow.eeg.montage import match_channels

RATE_TOLERANCE = 0.001
GAP_S = 0.25  # between time stamps; those of one chunk jitter by less
FLAT_S = 0.1
AMPLITUDE_MARGIN = 2  # beyond the range that a channel had in training
CLOCK_S, CLOCK_TOLERANCE = 5, 0.1
PLAUSIBLE_STEP_UV = (0.02, 500)  # between neighbouring samples. A wrong unit moves it a thousandfold


def matched_labels(stored: Mapping[str, Any], labels: Sequence[str], rate_hz: float) -> list[str | None]:
    """The source's label for each of the decoder's channels; None for the reference, where it is not sent."""
    if abs(rate_hz / stored["rate_hz"] - 1) > RATE_TOLERANCE:
        raise RecordingError(messages.WRONG_RATE(rate_hz=rate_hz, needed_hz=stored["rate_hz"]))
    found = match_channels(labels, stored["channels"], stored.get("rename", {}))
    if absent := [name for name in stored["channels"] if name not in [*found, stored.get("recorded_reference")]]:
        raise RecordingError(messages.STREAM_LACKS_CHANNELS(absent=absent, labels=filter(None, labels)))
    return [found.get(name) for name in stored["channels"]]


def to_microvolts(
    stored: Mapping[str, Any], labels: Sequence[str], units: Sequence[str], rate_hz: float, unit: str | None
) -> np.ndarray:
    """The decoder's channels x the source's: picks them, and scales them. A given `unit` overrules the source's."""
    weights = np.zeros((len(stored["channels"]), len(labels)))
    for row, label in zip(weights, matched_labels(stored, labels, rate_hz), strict=True):
        if label:
            if not (scale := microvolts_in(unit or units[labels.index(label)])):
                raise RecordingError(messages.NO_VOLTAGE(label=label))
            row[labels.index(label)] = scale
    return weights


class LiveDecoder:
    """Feed it `step` samples at a time. After any fault it starts afresh, and so is silent for a whole window."""

    def __init__(self, stored: Mapping[str, Any], step_s: float, tell: Callable[[str], None]) -> None:
        self.stored, self.tell = stored, tell
        self.step = max(round(step_s * stored["rate_hz"]), 1)
        self._measured = np.array([name != stored.get("recorded_reference") for name in stored["channels"]])
        self._decoder, self._recent = OnlineDecoder(stored), np.zeros((self._measured.sum(), 0))
        self._last_s: float | None = None
        self._fault: str | None = None
        self._window = np.zeros((self._measured.sum(), 0))
        self._times_s: np.ndarray | None = np.zeros(0)  # None once a wrong rate has been reported

    def interrupt(self, fault: str) -> None:
        self._report(fault)
        self._decoder, self._last_s = OnlineDecoder(self.stored), None
        if self._times_s is not None:
            self._times_s = np.zeros(0)

    def _report(self, fault: str) -> None:
        if fault != self._fault:
            self.tell(f"No decisions: {fault}.")
        self._fault = fault

    def push(self, block_uv: np.ndarray, times_s: np.ndarray) -> np.ndarray | None:
        if fault := self._fault_in(block_uv[self._measured], times_s):
            self.interrupt(fault)
            return None
        self._last_s, chances = times_s[-1], self._decoder.push(block_uv)
        self._window = np.hstack([self._window, block_uv[self._measured]])[:, -self.stored["window_samples"] :]
        self._check_rate(times_s)
        if chances is not None and (unlike := self._unlike_training()):
            self._report(f"{listing(unlike)} is far larger or smaller than in training; check the electrodes and gain")
            return None
        if chances is not None and self._fault:
            self.tell("Decisions resume.")
            self._fault = None
        return chances

    def _unlike_training(self) -> list[str]:
        """A loose or noisy electrode would give confident decisions for one class. Older decoders hold no range."""
        if "amplitude_uv" not in self.stored:
            return []
        low, high = np.array(self.stored["amplitude_uv"])[self._measured].T
        sizes = sosfilt(self.stored["sos"], self._window - self._window[:, :1]).std(axis=1)
        is_unlike = (sizes < low / AMPLITUDE_MARGIN) | (sizes > high * AMPLITUDE_MARGIN)
        return list(np.array(self.stored["channels"])[self._measured][is_unlike])

    def _check_rate(self, times_s: np.ndarray) -> None:
        if self._times_s is None:
            return
        rate_hz = self.stored["rate_hz"]
        count = round(CLOCK_S * rate_hz)
        self._times_s = recent_s = np.append(self._times_s, times_s)[-count:]
        if len(recent_s) == count and abs(np.ptp(recent_s) / CLOCK_S - 1) > CLOCK_TOLERANCE:
            self.tell(
                f"Warning: {CLOCK_S} s of samples at {rate_hz:g} Hz took {np.ptp(recent_s):.1f} s by their time stamps."
                " Some are lost, or the stream's rate is not what it states."
            )
            self._times_s = None

    def _fault_in(self, block_uv: np.ndarray, times_s: np.ndarray) -> str | None:
        length = max(round(FLAT_S * self.stored["rate_hz"]), 4)
        self._recent = recent = np.hstack([self._recent[:, -length:], block_uv])
        if np.abs(np.diff(times_s, prepend=times_s[0] if self._last_s is None else self._last_s)).max() > GAP_S:
            return "samples were lost"
        if not np.isfinite(recent).all():
            return "a channel is missing (NaN)"
        if recent.shape[1] < length:
            return None
        is_flat = (np.ptp(np.lib.stride_tricks.sliding_window_view(recent, length, axis=1), axis=-1) == 0).any(axis=1)
        if is_flat.any():
            return f"{listing(np.array(self.stored['channels'])[self._measured][is_flat])} is flat or saturated"
        if not PLAUSIBLE_STEP_UV[0] < np.median(np.abs(np.diff(recent)).mean(axis=1)) < PLAUSIBLE_STEP_UV[1]:
            return "the signal is too small or too large for EEG; check the electrodes and --unit"
        return None
