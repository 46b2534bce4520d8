"""One EEG file, checked and cut into trials."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from rehabflow.core.errors import RecordingError, listing
from rehabflow.eeg import channels
from rehabflow.eeg.filters import Filter, apply_fir, bridge_gaps, fir_kernel
from rehabflow.io.events import SAME_EVENT_S, find_cues, matches
from rehabflow.io.labels import apply_labels
from rehabflow.io.read import read_run
from rehabflow.io.recording import Event, Gap, Recording, stretches
from rehabflow.study.model import Run
from rehabflow.study.settings import Eeg

ABSENT = "not in the file"


@dataclass
class Cue:
    """`number` counts the wanted cues of the file from 1. `fault` says why its trial is left out."""

    number: int
    onset_s: float
    task: str
    fault: str | None


@dataclass
class Signal:
    """A run's sound channels, continuous and unfiltered, with its cues."""

    run: Run
    data_uv: np.ndarray
    rate_hz: float
    channels: list[str]
    bad: dict[str, str]
    cues: list[Cue]
    warnings: list[str]
    blink_components: Sequence[int] = ()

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
    recording.events = apply_labels(recording.events, run.labels, settings)
    labels = channels.match_channels(recording.channels, [*settings.channels, *extra], settings.rename)
    bad = {name: ABSENT for name in settings.channels if name not in labels}
    if len(bad) > settings.max_bad_share * len(settings.channels):
        raise channels.missing_error(list(bad), recording.channels)
    if recording.rate_hz <= 2 * settings.band_hz[1]:
        raise RecordingError(
            f"{recording.rate_hz:g} Hz is too slow for a band up to {settings.band_hz[1]:g} Hz. Lower eeg.band_hz."
        )
    events, repeats = find_cues(recording.events, [label for own in tasks.values() for label in own], "eeg.events")
    warnings = recording.warnings + [f"{repeats} cues repeat another within 50 ms, and count once."] * bool(repeats)

    data = recording.read_uv(list(labels.values()))
    known = {channels.renamed(label, settings.rename).casefold() for label in recording.channels}
    marked = {
        channels.renamed(label, settings.rename).casefold() for label in [*recording.marked_bad, *run.bad_channels]
    }
    if marked - known:
        warnings.append(f"bad_channels names {listing(sorted(marked - known))}, which the file does not have.")
    if max(run.bad_trials, default=0) > len(events):
        warnings.append(f"bad_trials names trial {max(run.bad_trials)}, but the file has {len(events)}.")
    in_gap = np.zeros(recording.n_samples, bool)
    for gap in recording.gaps:
        in_gap[max(round(gap.start_s * recording.rate_hz), 0) : round(gap.stop_s * recording.rate_hz)] = True
    recorded = np.isfinite(data).any(axis=0) & ~in_gap
    if not recorded.any():
        raise RecordingError("It holds no valid samples. Export it again.")
    for name, signal in zip(labels, data, strict=True):
        fault = (
            "marked as bad" if name.casefold() in marked else channels.raw_fault(signal[recorded], recording.rate_hz)
        )
        bad |= {name: fault} if fault else {}
    good = [name for name in labels if name not in bad]
    bad = {name: fault for name, fault in bad.items() if name not in extra}
    check_bad_share(bad, settings)

    data = data[[name in good for name in labels]]
    for start, stop in stretches(~np.isfinite(data).all(axis=0)):
        span_s = start / recording.rate_hz - settings.pad_s, stop / recording.rate_hz + settings.pad_s
        recording.gaps.append(Gap(*span_s, "a gap (NaN) in the signal"))
    cues = [
        Cue(number, event.onset_s, next(task for task, own in tasks.items() if matches(event.label, own)), fault)
        for number, event in enumerate(events, 1)
        for fault in ["listed in bad_trials" if number in run.bad_trials else _trial_fault(event, recording, settings)]
    ]
    if len(events) > 1 and np.diff([event.onset_s for event in events]).min() < settings.task_s[1]:
        warnings.append("Some cues come before the last one's task window ends, so trials overlap. Check eeg.events.")
    return Signal(run, bridge_gaps(data), recording.rate_hz, good, bad, cues, warnings)


def check_bad_share(bad: Mapping[str, str], settings: Eeg) -> None:
    if len(bad) > min(settings.max_bad_share * len(settings.channels), len(settings.channels) - 2):
        faults = "; ".join(f"{name} is {fault}" for name, fault in bad.items())
        raise RecordingError(f"Too many channels are bad: {faults}. See eeg.max_bad_share.")


def _trial_fault(cue: Event, recording: Recording, settings: Eeg) -> str | None:
    start_s, stop_s = (cue.onset_s + time_s for time_s in settings.trial_s)
    slack_s = 0.5 / recording.rate_hz
    if start_s < -slack_s or stop_s > recording.duration_s + slack_s:
        return "not wholly inside the recording"
    if gap := recording.gap_in(start_s, stop_s):
        return f"touches {gap.reason}"
    if _is_rejected(cue, recording.events, settings):
        return "marked as rejected in the file"
    together = [event.label for event in recording.events if abs(event.onset_s - cue.onset_s) <= SAME_EVENT_S]
    own = {task for task, labels in settings.events.items() if matches(cue.label, labels)}
    rivals = [
        task
        for task, labels in settings.events.items()
        if task not in own and any(matches(label, labels) for label in together)
    ]
    if {*rivals} - {"task"} and own != {"task"}:
        return f"its cue is simultaneous with one for {listing(rivals)}"
    return None


def _is_rejected(cue: Event, events: Sequence[Event], settings: Eeg) -> bool:
    """Whether a rejection mark lies between the cue before this one, of any task, and this one."""
    marks_s = (
        [
            event.onset_s
            for event in events
            if event.onset_s <= cue.onset_s + SAME_EVENT_S and matches(event.label, settings.rejected_events)
        ]
        if settings.rejected_events
        else []
    )
    if not marks_s:
        return False
    labels = [label for own in settings.events.values() for label in own]
    return not any(
        max(marks_s) - SAME_EVENT_S <= event.onset_s < cue.onset_s - SAME_EVENT_S and matches(event.label, labels)
        for event in events
    )


def resampled(signal: Signal, rate_hz: float) -> Signal:
    if signal.rate_hz == rate_hz:
        return signal
    from mne.filter import resample

    data = resample(signal.data_uv, up=rate_hz, down=signal.rate_hz, npad="auto", verbose="error")
    warning = f"Resampled from {signal.rate_hz:g} Hz to {rate_hz:g} Hz, the lowest rate among the session's runs."
    return replace(signal, data_uv=data, rate_hz=rate_hz, warnings=[*signal.warnings, warning])


def trial_samples(rate_hz: float, settings: Eeg) -> np.ndarray:
    """Offsets from the cue of a trial with its padding."""
    start_s, stop_s = settings.trial_s
    return np.arange(round((start_s - settings.pad_s) * rate_hz), round((stop_s + settings.pad_s) * rate_hz))


def cut_trials(signal: Signal, settings: Eeg, band_pass: Filter | None = None) -> np.ndarray:
    """Filtered trials x channels x samples, reflected where the padding passes an end of the recording."""
    if not signal.usable:
        raise RecordingError(
            f"None of its {len(signal.cues)} trials can be used: {listing({cue.fault: 0 for cue in signal.cues})}."
        )
    if band_pass:
        data = band_pass(signal.data_uv, signal.rate_hz)
    else:
        data = apply_fir(
            signal.data_uv, fir_kernel(signal.rate_hz, settings.band_hz, settings.line_hz, settings.filter_order)
        )
    margin = round(settings.pad_s * signal.rate_hz) + 3
    data = np.pad(data, ((0, 0), (margin, margin)), mode="reflect")
    offsets = trial_samples(signal.rate_hz, settings)
    starts = [round(cue.onset_s * signal.rate_hz) + margin + offsets[0] for cue in signal.usable]
    return np.stack([data[:, start : start + len(offsets)] for start in starts])


def screen_amplitudes(signal: Signal, trials: np.ndarray, settings: Eeg) -> dict[str, str]:
    """All of the run's bad channels, now that it is filtered. Refuses a run in the wrong unit."""
    amplitudes = dict(zip(signal.channels, channels.amplitudes_uv(trials), strict=True))
    typical = float(np.median(list(amplitudes.values())))
    if not settings.plausible_uv[0] <= typical <= settings.plausible_uv[1]:
        raise RecordingError(
            f"The in-band amplitude is {typical:.3g} µV, which is implausible for EEG: the unit is probably wrong. "
            "Set eeg.unit if the file states none, or widen eeg.plausible_uv to accept it."
        )
    bad = signal.bad | channels.amplitude_faults(amplitudes, settings.noisy_ratio)
    check_bad_share(bad, settings)
    return bad
