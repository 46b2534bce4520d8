"""One EEG file, checked and cut into trials."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from rehabflow.core.errors import RecordingError
from rehabflow.core.messages import Said
from rehabflow.eeg import channels, messages, montage
from rehabflow.eeg.cues import Cue, judged_cues, wanted_events
from rehabflow.eeg.filters import Filter, apply_fir, bridge_gaps, fir_kernel
from rehabflow.eeg.reviewed import review_channels, review_trials
from rehabflow.io.edges import extended
from rehabflow.io.mains import mains_warnings
from rehabflow.io.read import read_run
from rehabflow.io.recording import BREAK, Gap, Recording, stretches
from rehabflow.io.verdicts import current_verdicts
from rehabflow.study.model import Run, Verdict
from rehabflow.study.settings import Eeg

ABSENT = messages.ABSENT()
EDGE_REACH_S = 1  # beyond which a filter no longer shows how the signal was continued
FILTER_MARGIN_S = 4
LEVEL_S = 0.1


@dataclass
class Signal:
    """A run's sound channels, continuous and unfiltered, with its cues."""

    run: Run
    data_uv: np.ndarray
    rate_hz: float
    channels: list[str]
    bad: dict[str, Said]
    cues: list[Cue]
    warnings: list[Said]
    blink_components: Sequence[int] = ()
    breaks_s: Sequence[float] = ()
    reference: str | None = None  # the channel that holds zeros because it was recorded against
    is_cut: bool = False  # stored as trials, between which the signal is made up
    reviewed: Sequence[Verdict] = ()  # those that were applied

    @property
    def approved_channels(self) -> set[str]:
        return {row.item for row in self.reviewed if row.verdict == "good"}

    @property
    def usable(self) -> list[Cue]:
        return [cue for cue in self.cues if not cue.fault]

    def pick(self, names: Sequence[str]) -> np.ndarray:
        return self.data_uv[[self.channels.index(name) for name in names]]


def open_run(run: Run, tasks: Mapping[str, Sequence[str]], settings: Eeg, extra: Sequence[str] = ()) -> Signal:
    """Read the wanted channels, and any sound ones of `extra`, and find the cues of `tasks`.

    Raises RecordingError when the run cannot be used.
    """
    recording = read_run(run, settings)
    events = wanted_events(recording, run, tasks, settings)
    verdicts = current_verdicts(run, recording.warnings)
    signal, recording = read_channels(recording, run, settings, extra, verdicts)
    signal.cues = judged_cues(events, recording, run, tasks, settings)
    signal.reviewed = [*signal.reviewed, *review_trials(signal.cues, verdicts, signal.warnings)]
    return signal


def samples_in(start_s: float, stop_s: float, rate_hz: float) -> slice:
    return slice(max(round(start_s * rate_hz), 0), max(round(stop_s * rate_hz), 0))


def read_channels(
    recording: Recording, run: Run, settings: Eeg, extra: Sequence[str] = (), verdicts: Sequence[Verdict] = ()
) -> tuple[Signal, Recording]:
    """A signal without cues; and the recording at its rate, with a gap wherever a sound channel has one."""
    labels = montage.match_channels(recording.channels, [*settings.channels, *extra], settings.rename)
    bad = {name: ABSENT for name in settings.channels if name not in labels and name != settings.recorded_reference}
    if len(bad) > settings.max_bad_share * len(settings.channels) or not labels:
        raise montage.missing_error(list(bad), recording.channels, settings)
    recording.warnings += montage.montage_warnings(labels, recording.channels, settings)
    recording = recording.at_rate_of(list(labels.values()))
    if recording.rate_hz <= 2 * settings.band_hz[1]:
        raise RecordingError(
            messages.TOO_SLOW(
                rate_hz=recording.rate_hz, top_hz=settings.band_hz[1], setting=settings.name_of("band_hz")
            )
        )
    data = dict(zip(labels, recording.read_uv(list(labels.values())), strict=True))
    bad |= _raw_faults(data, labels, recording, run, settings)
    reviewed = review_channels(list(labels), bad, verdicts, recording.warnings)
    bad |= {row.item: messages.REVIEWED_BAD() for row in reviewed if row.verdict == "bad"}
    if reference := _silent_reference(data, bad, settings, recording.warnings):
        data[reference] = np.zeros(recording.n_samples)
        bad.pop(reference, None)
    good = [name for name in dict.fromkeys([*settings.channels, *extra]) if name in data and name not in bad]
    bad = {name: fault for name, fault in bad.items() if name not in extra}
    check_bad_share(bad, settings)
    data_uv = np.array([data[name] for name in good])
    recording.gaps += _gaps_in(data_uv, [name != reference for name in good], recording.rate_hz, settings)
    breaks_s = sorted({gap.start_s for gap in recording.gaps if gap.reason == BREAK})
    data_uv = _without_steps(bridge_gaps(data_uv), recording.rate_hz, breaks_s)
    recording.warnings += mains_warnings(data_uv, recording.rate_hz, settings.line_hz, "eeg.line_hz")
    signal = Signal(run, data_uv, recording.rate_hz, good, bad, [], recording.warnings, reviewed=reviewed)
    return replace(signal, breaks_s=breaks_s, reference=reference, is_cut=bool(recording.stored_s)), recording


def _silent_reference(
    data: Mapping[str, np.ndarray], bad: Mapping[str, Said], settings: Eeg, warnings: list[Said]
) -> str | None:
    """The recorded reference, if it is analysed and is absent or flat in the file, as it should be."""
    name = settings.recorded_reference
    if name is None or name not in settings.channels:
        return None
    if name not in data or (name in bad and bad[name].is_a(messages.FLAT, messages.OFTEN_FLAT)):
        return name
    if name not in bad:
        warnings.append(messages.REFERENCE_HAS_SIGNAL(name=name))
    return None


def _gaps_in(data_uv: np.ndarray, should_change: list[bool], rate_hz: float, settings: Eeg) -> list[Gap]:
    gaps = []
    for start, stop in stretches(~np.isfinite(data_uv).all(axis=0)):
        gaps.append(Gap(start / rate_hz - settings.pad_s, stop / rate_hz + settings.pad_s, messages.NAN_GAP()))
    if settings.dropout_s:
        for start, stop in channels.dropouts(data_uv[should_change], rate_hz, settings.dropout_s):
            gaps.append(Gap(start / rate_hz, stop / rate_hz, messages.DROPOUT()))
    return gaps


def _raw_faults(
    data: Mapping[str, np.ndarray], labels: Mapping[str, str], recording: Recording, run: Run, settings: Eeg
) -> dict[str, Said]:
    known = {montage.renamed(label, settings.rename).casefold() for label in recording.channels}
    marked = {
        montage.renamed(label, settings.rename).casefold() for label in [*recording.marked_bad, *run.bad_channels]
    }
    if marked - known:
        recording.warnings.append(messages.UNKNOWN_BAD_CHANNELS(names=marked - known))
    recorded = np.any([np.isfinite(signal) for signal in data.values()], axis=0)
    for gap in recording.gaps:
        recorded[samples_in(gap.start_s, gap.stop_s, recording.rate_hz)] = False
    if not recorded.any():
        raise RecordingError(messages.NO_VALID_SAMPLES())
    faults = {}
    for name, label in labels.items():
        stored_hz = recording.at_rate_of([label]).rate_hz
        if name.casefold() in marked:
            faults[name] = messages.MARKED_BAD()
        elif stored_hz <= 2 * settings.band_hz[1]:
            faults[name] = messages.SAMPLED_SLOWLY(rate_hz=stored_hz)
        else:  # resampling would hide that a slower channel is flat or saturated
            signal = data[name] if stored_hz == recording.rate_hz else recording.stored(label)[0]
            shown = recorded[np.arange(len(signal)) * len(recorded) // len(signal)]
            if fault := channels.raw_fault(signal[shown], stored_hz):
                faults[name] = fault
    return faults


def _without_steps(data: np.ndarray, rate_hz: float, breaks_s: Sequence[float]) -> np.ndarray:
    """An electrode's offset drifts during a pause, and the step would ring in a causal filter."""
    width = max(round(LEVEL_S * rate_hz), 1)
    for sample in (round(time_s * rate_hz) for time_s in breaks_s):
        if 0 < sample < data.shape[1]:
            before, after = data[:, max(sample - width, 0) : sample], data[:, sample : sample + width]
            data[:, sample:] -= (after.mean(axis=1) - before.mean(axis=1))[:, None]
    return data


def check_bad_share(bad: Mapping[str, Said], settings: Eeg) -> None:
    count = sum(not fault.is_a(messages.IS_REFERENCE) for fault in bad.values())
    if count > settings.max_bad_share * len(settings.channels) or len(bad) > len(settings.channels) - 2:
        faults = [messages.CHANNEL_IS(name=name, fault=fault) for name, fault in bad.items()]
        raise RecordingError(messages.TOO_MANY_BAD(faults=faults, setting=settings.name_of("channels")))


def resampled(signal: Signal, rate_hz: float) -> Signal:
    if signal.rate_hz == rate_hz:
        return signal
    from mne.filter import resample

    data = resample(signal.data_uv, up=rate_hz, down=signal.rate_hz, npad="auto", verbose="error")
    warning = messages.RESAMPLED(from_hz=signal.rate_hz, to_hz=rate_hz)
    return replace(signal, data_uv=data, rate_hz=rate_hz, warnings=[*signal.warnings, warning])


def at_one_rate(signals: Sequence[Signal]) -> list[Signal]:
    """The lowest of theirs."""
    rate_hz = min((signal.rate_hz for signal in signals), default=0)
    return [resampled(signal, rate_hz) for signal in signals]


def trial_samples(rate_hz: float, settings: Eeg) -> np.ndarray:
    """Offsets from the cue of a trial with its padding."""
    start_s, stop_s = settings.trial_s
    return np.arange(round((start_s - settings.pad_s) * rate_hz), round((stop_s + settings.pad_s) * rate_hz))


def filtered(signal: Signal, settings: Eeg, band_pass: Filter | None = None) -> np.ndarray:
    """Each stretch between breaks by itself. `band_pass` replaces the FIR filter of the settings."""

    def apply(data: np.ndarray) -> np.ndarray:
        if band_pass:
            return band_pass(data, signal.rate_hz)
        return apply_fir(data, fir_kernel(signal.rate_hz, settings.band_hz, settings.line_hz, settings.filter_order))

    length, margin = signal.data_uv.shape[1], round(FILTER_MARGIN_S * signal.rate_hz)
    windows_s = np.array([cue.onset_s for cue in signal.usable])[:, None] + settings.trial_s
    is_inside = (
        len(windows_s) and windows_s.min() >= EDGE_REACH_S and windows_s.max() <= length / signal.rate_hz - EDGE_REACH_S
    )
    if is_inside and not signal.breaks_s:
        return apply(signal.data_uv)
    breaks = sorted({round(time_s * signal.rate_hz) for time_s in signal.breaks_s})
    parts = [part for part in np.split(signal.data_uv, breaks, axis=1) if part.size]
    return np.hstack([apply(extended(part, signal.rate_hz, margin))[:, margin:-margin] for part in parts])


def cut_trials(signal: Signal, settings: Eeg, band_pass: Filter | None = None) -> np.ndarray:
    """Filtered trials x channels x samples, reflected where the padding passes an end of the recording."""
    if not signal.usable:
        faults = list(dict.fromkeys(cue.fault for cue in signal.cues))
        raise RecordingError(messages.NO_USABLE_TRIAL(count=len(signal.cues), faults=faults))
    return cut_from(filtered(signal, settings, band_pass), signal, settings)


def cut_from(data: np.ndarray, signal: Signal, settings: Eeg) -> np.ndarray:
    margin = round(settings.pad_s * signal.rate_hz) + 3
    data = np.pad(data, ((0, 0), (margin, margin)), mode="reflect")
    offsets = trial_samples(signal.rate_hz, settings)
    starts = [round(cue.onset_s * signal.rate_hz) + margin + offsets[0] for cue in signal.usable]
    return np.stack([data[:, start : start + len(offsets)] for start in starts])


def screen_amplitudes(signal: Signal, trials: np.ndarray, settings: Eeg) -> dict[str, Said]:
    """All of the run's bad channels, now that it is filtered. Refuses a run in the wrong unit."""
    amplitudes = dict(zip(signal.channels, channels.amplitudes_uv(trials), strict=True))
    amplitudes.pop(signal.reference or "", None)
    typical = float(np.median(list(amplitudes.values())))
    if not settings.plausible_uv[0] <= typical <= settings.plausible_uv[1]:
        raise RecordingError(messages.IMPLAUSIBLE_AMPLITUDE(size_uv=typical))
    faults = channels.amplitude_faults(amplitudes, settings.noisy_ratio)
    bad = signal.bad | {name: fault for name, fault in faults.items() if name not in signal.approved_channels}
    check_bad_share(bad, settings)
    return bad | (
        {signal.reference: messages.IS_REFERENCE()} if signal.reference and not settings.restores_reference else {}
    )
