"""`rehabflow live`: an exported decoder between two Lab Streaming Layer streams."""

import os
import sys
from contextlib import suppress
from pathlib import Path
from threading import Thread
from typing import Any

import numpy as np

from rehabflow.core.errors import RecordingError, refusal
from rehabflow.core.files import read_json
from rehabflow.decoding import streams
from rehabflow.decoding.live import LiveDecoder, matched_labels, to_microvolts
from rehabflow.decoding.online import OnlineDecoder
from rehabflow.io.read import read_recording
from rehabflow.pipeline.configuration import load_settings

NOTICE = (
    "rehabflow is a research tool, not a medical device. Its decisions must not drive a device on a patient without"
    " that device's own safeguards."
)
STEP_S = 0.25  # for a decoder whose file gives none


def _say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def live(
    decoder: Path,
    stream: str | None,
    replay: Path | None,
    study: Path | None,
    name: str,
    unit: str | None,
    wait: float,
    network: bool,
) -> int:
    stored, lsl = _read_decoder(decoder), streams.library(network)
    _say(NOTICE)
    try:
        length = None
        if replay:
            stream = f"rehabflow replay {os.getpid()}"
            _source, length = _start_replay(lsl, stream, replay, study, unit, stored)  # held, or it would close
        inlet = streams.find(lsl, stream, wait)
        weights = to_microvolts(stored, *streams.described(inlet), None if replay else unit)
    except RecordingError as error:
        raise refusal(replay or stream or "the EEG stream", "", "it cannot be decoded", error.said) from None
    output = streams.outlet(lsl, name, "Decisions", stored["classes"], lsl.IRREGULAR_RATE, "probability")
    _say(f"Publishing the stream '{name}'. Stop with Ctrl-C.")
    with suppress(KeyboardInterrupt):
        if not _decode(lsl, inlet, output, weights, stored, length):
            _say("No decisions: the stream was lost.")
            return 1
    return 0


def _read_decoder(path: Path) -> dict[str, Any]:
    try:
        stored = read_json(path)
        OnlineDecoder(stored)
    except (OSError, ValueError, KeyError, AttributeError) as error:
        raise refusal(
            path, "", f"it cannot be read as a decoder ({error})", "Give a file from a study's decoders/."
        ) from None
    return stored


def _start_replay(
    lsl: Any, name: str, path: Path, study: Path | None, unit: str | None, stored: dict[str, Any]
) -> tuple[Any, int]:
    if study and not study.is_dir():
        raise refusal(study, "", "there is no such folder", "Give --study the folder that holds study.yaml.")
    settings = load_settings(study, {"eeg": {"unit": unit}} if unit else None).eeg
    recording = read_recording(path, settings)
    labels = list(filter(None, matched_labels(stored, recording.channels, stored["rate_hz"])))
    recording = recording.at_rate_of(labels)
    data_uv = recording.read_uv(labels)
    for warning in recording.warnings:
        _say(f"Warning: {warning}")
    source = streams.outlet(lsl, name, "Replay", labels, recording.rate_hz, "uV")
    Thread(target=streams.play, args=(lsl, source, data_uv, recording.rate_hz), daemon=True).start()
    return source, data_uv.shape[1]


def _decode(lsl: Any, inlet: Any, output: Any, weights: np.ndarray, stored: dict[str, Any], length: int | None) -> bool:
    """Whether it reached the end of a replay of that `length`."""
    decoder, rate_hz, used = (
        LiveDecoder(stored, stored.get("step_s", STEP_S), _say),
        stored["rate_hz"],
        weights.any(axis=0),
    )
    print("time_s", "decision", *(f"p_{name}" for name in stored["classes"]), sep="\t", flush=True)
    count = 0
    for block in streams.blocks(lsl, inlet, decoder.step, rate_hz):
        if block is None:
            decoder.interrupt("the stream has stalled")
            continue
        samples, times_s = block
        count += decoder.step
        chances = decoder.push(weights[:, used] @ samples[used], times_s)
        is_stale = inlet.samples_available() > decoder.step + streams.STALL_S * rate_hz  # a backlog after a stall
        if chances is not None and not is_stale:
            output.push_sample(chances.tolist(), times_s[-1])
            print(
                f"{count / rate_hz:.3f}",
                stored["classes"][chances.argmax()],
                *(f"{p:.6f}" for p in chances),
                sep="\t",
                flush=True,
            )
        if length and count + decoder.step > length:
            return True
    return False
