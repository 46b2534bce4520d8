"""The dyskinesia analysis of one participant. What is missing skips only the steps that need it."""

from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager
from typing import Any

import numpy as np
import pandas as pd

from rehabflow.core.errors import RecordingError, Skipped
from rehabflow.core.notes import Note, skipping
from rehabflow.dyskinesia import laterality, movement, oscillations
from rehabflow.dyskinesia.columns import PARTS
from rehabflow.dyskinesia.periods import find_channels, find_periods
from rehabflow.dyskinesia.settings import Lfp
from rehabflow.dyskinesia.signals import clean, notch_loss, read_signals, stretch_fault
from rehabflow.dyskinesia.spectra import band_power, period_spectrum
from rehabflow.eeg.filters import bridge_gaps
from rehabflow.io.mains import mains_warnings
from rehabflow.io.read import read_run
from rehabflow.study.model import Run
from rehabflow.tables import Collector

MIN_RATE_HZ = 10


class Surgery:
    """One recording. Its rows go to `results`, and its envelopes for the figures to `arrays`."""

    def __init__(self, run: Run, details: Mapping[str, Any], settings: Lfp, results: Collector) -> None:
        self.run, self.details, self.settings, self.results = run, details, settings, results
        self.keys = {"participant_id": run.participant_id, "session": run.session}
        self.arrays: dict[str, object] = {}
        recording = read_run(run, settings)
        found = find_channels(recording.channels, settings)
        self.signals = read_signals(recording, found, max(settings.band_hz[1], settings.emg_band_hz[1]))
        self.duration_s = max(len(data) / rate_hz for data, rate_hz in self.signals.values())
        padding_s = recording.duration_s - self.duration_s
        if padding_s < 1 / min(rate_hz for _, rate_hz in self.signals.values()):
            self.duration_s, padding_s = recording.duration_s, 0
        self.periods, warnings = find_periods(
            self.duration_s, details["injection_s"], details["dyskinesia_s"], settings
        )
        if padding_s:
            warnings.append(f"The last {padding_s:.3g} s are missing (NaN), so the recording ends before them.")
        for contact in [contacts[0] for contacts in settings.channels.values() if contacts[0] in found]:
            data, rate_hz = self.signals[contact]
            warnings += mains_warnings(data[None], rate_hz, settings.line_hz, "lfp.line_hz")
        self.bad = {name for name, label in found.items() if label in [*recording.marked_bad, *run.bad_channels]}
        if any(recording.gap_in(*period) for period in self.periods):
            warnings.append("OFF or ON holds a break or a stretch marked as bad, which is analysed with the rest.")
        results.notes += [
            Note(run.participant_id, run.session, run.name, text, "warning") for text in recording.warnings + warnings
        ]

    def _step(self, item: str) -> AbstractContextManager[None]:
        return skipping(self.results.notes, self.run.participant_id, self.run.session, item)

    def _periods_of(self, signal: np.ndarray, rate_hz: float) -> list[np.ndarray]:
        return [signal[round(start_s * rate_hz) : round(stop_s * rate_hz)] for start_s, stop_s in self.periods]

    def _channels(self, names: Sequence[str], may_rest: bool = False) -> tuple[np.ndarray, float]:
        """Channels x samples, and their rate. Raises Skipped unless each is sound in OFF and in ON."""
        for name in names:
            if name not in self.signals or name in self.bad:
                raise Skipped(f"the channel {name} is {'marked as bad' if name in self.bad else 'not in the file'}")
            data, rate_hz = self.signals[name]
            if rate_hz < MIN_RATE_HZ or rate_hz != self.signals[names[0]][1]:
                raise Skipped(f"the channel {name} is sampled at {rate_hz:g} Hz: too slowly, or unlike its partners")
            for period, stretch in zip(["OFF", "ON"], self._periods_of(data, rate_hz), strict=True):
                if fault := stretch_fault(stretch, rate_hz, may_rest):
                    raise Skipped(f"in {period}, the channel {name} is {fault}")
        return bridge_gaps(np.array([self.signals[name][0] for name in names])), rate_hz

    def _require_whole(self, names: Sequence[str]) -> None:
        """Onsets also read the time outside OFF and ON."""
        for name in names:
            if fault := stretch_fault(*self.signals[name], may_rest=True):
                raise Skipped(f"the channel {name} is {fault}")

    def analyse(self, seed: int) -> None:
        onsets_s = self._movement(seed)
        changes, firsts_s = {}, {}
        for side, contacts in self.settings.channels.items():
            with self._step(f"{side} hemisphere"):
                (first, *second), rate_hz = self._channels(contacts)
                signal = clean(first - sum(second), rate_hz, self.settings.band_hz, self.settings)
                changes[side] = self._power(side, signal, rate_hz)
                with self._step(f"{side} distance to the sweet spot"):
                    self._place(side)
                with self._step("oscillation onset"):
                    self._require_whole(contacts)
                    firsts_s[side] = self._events(side, signal, rate_hz, onsets_s.min())
        if not changes:
            raise RecordingError(f"No hemisphere has a sound channel. {self.results.notes[-1].reason}")
        with self._step("laterality"):
            body_side = laterality.earliest_side(onsets_s, self.settings.tie_s)
            if not body_side or len(changes) < 2:
                raise Skipped("it needs a movement onset and both hemispheres")
            if not {"left", "right"} <= {*onsets_s.index}:
                raise Skipped("it needs a sound movement sensor on each side of the body")
            sides = {"first_event": laterality.earliest_side(pd.Series(firsts_s, dtype=float), self.settings.tie_s)}
            sides |= {
                str(band): laterality.larger_side(own, self.settings.bilateral_share)
                for band, own in pd.DataFrame(changes).iterrows()
            }
            self.results.add(
                "laterality",
                [
                    self.keys
                    | {
                        "side": body_side,
                        "marker": marker,
                        "hemisphere": own,
                        "relation": laterality.relation(body_side, own),
                    }
                    for marker, own in sides.items()
                ],
            )

    def _power(self, side: str, signal: np.ndarray, rate_hz: float) -> pd.Series:
        settings, keys = self.settings, self.keys | {"hemisphere": side}
        off, on = spectra = [period_spectrum(own, rate_hz, settings) for own in self._periods_of(signal, rate_hz)]
        self.results.add(
            "spectra", pd.DataFrame(keys | {"frequency_hz": off.hertz, "off": off.joined, "on": on.joined})
        )
        table = pd.DataFrame(
            [[band_power(own, band, rate_hz, settings) for own in spectra] for band in settings.bands.values()],
            list(settings.bands),
            ["off", "on"],
        )
        table = table.assign(
            change=table.on / table.off - 1,
            notch_loss=[notch_loss(band, rate_hz, settings) for band in settings.bands.values()],
        )
        self.results.add("power", table.where(table.off.notna()).rename_axis("band").reset_index().assign(**keys))
        for band in table.index[table.off.isna()]:
            reason = f"Unavailable: it passes the Nyquist frequency of this channel, {rate_hz / 2:g} Hz."
            self.results.notes.append(
                Note(self.run.participant_id, self.run.session, f"band {band}", reason, "analysis")
            )
        if {"hfo_fast", "hfo_slow"} <= {*table.index}:
            ratio = table.loc["hfo_fast"] / table.loc["hfo_slow"]
            self.results.add(
                "hfo_ratio", [keys | {"off": ratio.off, "on": ratio.on, "change": ratio.on / ratio.off - 1}]
            )
        return table.change

    def _place(self, side: Any) -> None:
        place, target = self.details[f"{side}_mni"], self.details["target"]
        if place is None or str(target).upper() != "STN":
            raise Skipped(
                f"the recordings sheet gives no {side}_mni"
                if place is None
                else f"the target is {target or 'not given'}, and only STN leads count"
            )
        distance_mm = np.linalg.norm(np.subtract(place, self.settings.sweet_spot_mm[side]))
        self.results.add(
            "contacts",
            [
                self.keys
                | {"hemisphere": side, "distance_mm": distance_mm}
                | dict(zip(["x_mm", "y_mm", "z_mm"], place, strict=True))
            ],
        )

    def _injection_s(self) -> float:
        if self.details["injection_s"] is None:
            raise Skipped("the recordings sheet gives no injection_s")
        return float(self.details["injection_s"])

    def _movement(self, seed: int) -> pd.Series:
        """Each sound sensor's onset or NaN, indexed by its side of the body."""
        settings, rows = self.settings, []
        for kind, sensors in [("emg", settings.emg), ("acceleration", settings.accelerometers)]:
            features = {}
            for name, sensor in sensors.items():
                with self._step(f"sensor {name}"):
                    data, rate_hz = self._channels(sensor.channels, may_rest=kind == "acceleration")
                    self._require_whole(sensor.channels)
                    features[name] = (
                        movement.emg_features(clean(data, rate_hz, settings.emg_band_hz, settings), rate_hz)
                        if kind == "emg"
                        else movement.acceleration_features(data, rate_hz)
                    )
            with self._step(f"movement onset from {kind}"):
                if not features:
                    raise Skipped("there is no such sensor")
                scores, verdicts = movement.classify(features, self.periods, settings, seed)
                self.results.add("classifier", scores.assign(**self.keys, kind=kind))
                for score in scores[scores.scheme == "blocked"].itertuples():
                    own, after_s = verdicts[score.sensor], self._injection_s()
                    onset_s = (
                        movement.lasting_onset(own, after_s, settings.stray_share, settings.min_onset_s)
                        if score.accuracy > score.chance_limit
                        else np.nan
                    )
                    rows.append(
                        self.keys
                        | {
                            "sensor": score.sensor,
                            "side": sensors[score.sensor].side,
                            "onset_s": onset_s,
                            "onset_thesis_s": movement.lasting_onset(own, after_s, 0, 1),
                        }
                    )
        self.results.add("movement", rows)
        return pd.Series([row["onset_s"] for row in rows], [row["side"] for row in rows], float)

    def _events(self, side: str, signal: np.ndarray, rate_hz: float, onset_s: float) -> float:
        """Returns the hemisphere's first event in any of lfp.event_bands."""
        settings, after_s, firsts_s = self.settings, self._injection_s(), {}
        step_s, envelopes = oscillations.band_envelopes(signal, rate_hz, settings.bands)
        self.arrays |= {"marks_s": [after_s, onset_s], "step_s": step_s}
        for band, envelope in envelopes.items():
            keys = self.keys | {"hemisphere": side, "band": band}
            for percentile in dict.fromkeys([settings.event_percentile, *settings.sweep_percentiles]):
                spans_s = oscillations.find_events(envelope, step_s, percentile, settings.min_event_s)
                first_s = np.nan_to_num(oscillations.first_after(spans_s[:, 0], after_s), posinf=np.nan).item()
                timing = keys | {"first_event_s": first_s, "latency_s": onset_s - first_s}
                self.results.add("sweep", [timing | {"percentile": percentile}])
                if percentile == settings.event_percentile:
                    controls = (
                        oscillations.shifted_shares(spans_s[:, 0], after_s, onset_s, self.duration_s)
                        if np.isfinite(first_s)
                        else {}
                    )
                    self.results.add(
                        "events",
                        [
                            timing
                            | controls
                            | {
                                "off_per_min": 60
                                * np.sum(spans_s[:, 0] < self.periods.off_s[1])
                                / self.periods.off_s[1]
                            }
                        ],
                    )
                    self.arrays |= {
                        f"envelope/{side}/{band}": envelope.astype(np.float32),
                        f"events/{side}/{band}": spans_s,
                    }
                    firsts_s[band] = first_s
        return pd.Series(firsts_s, dtype=float).reindex(settings.event_bands).min()


def analyse_recordings(
    runs: Sequence[Run], details: Mapping[str, Mapping[str, Any]], settings: Lfp, seed: int
) -> tuple[Collector, dict[str, object]]:
    """The tables of all of a participant's recordings, and the envelopes of the last."""
    results, arrays = Collector(PARTS), {}
    for run in runs:
        try:
            surgery = Surgery(run, details[run.name], settings, results)
            surgery.analyse(seed)
            arrays = surgery.keys | surgery.arrays
        except RecordingError as error:
            results.notes.append(Note(run.participant_id, run.session, run.name, str(error), "recording"))
    return results, arrays
