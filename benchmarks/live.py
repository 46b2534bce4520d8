"""The time from the last sample of a step to its published decision, over loopback streams. See docs/decoding.md."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from threading import Thread

import numpy as np
from scipy.signal import sosfilt

from rehabflow.core.files import write_json
from rehabflow.decoding import streams
from rehabflow.decoding.online import causal_band_pass, fit_online

RATE_HZ, CHANNELS, SECONDS = 1000, [f"E{number}" for number in range(32)], 30


def delays_ms(decoder: Path, data_uv: np.ndarray) -> np.ndarray:
    lsl, name = streams.library(False), f"benchmark {os.getpid()}"
    source = streams.outlet(lsl, name, "EEG", CHANNELS, RATE_HZ, "uV")
    command = [sys.executable, "-m", "rehabflow", "live", decoder, "--stream", name, "--name", f"{name} out"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            inlet, delays_s = streams.find(lsl, f"{name} out", 60), []
            inlet.time_correction()
            inlet.open_stream()
            Thread(target=streams.play, args=(lsl, source, data_uv, RATE_HZ), daemon=True).start()
            while sampled_s := inlet.pull_sample(5)[1]:
                delays_s.append(lsl.local_clock() - sampled_s)
        finally:
            process.kill()
    return 1000 * np.array(delays_s)


def main() -> None:
    rng, sos = np.random.default_rng(0), causal_band_pass((8, 32), RATE_HZ)
    windows = sosfilt(sos, rng.normal(0, 10, (40, 32, RATE_HZ)))
    stored = fit_online(windows, np.tile(["rest", "task"], 20), CHANNELS, RATE_HZ, sos, True, 6)
    with tempfile.TemporaryDirectory() as scratch:
        write_json(stored, Path(scratch, "decoder.json"))
        found = delays_ms(Path(scratch, "decoder.json"), rng.normal(0, 10, (32, SECONDS * RATE_HZ)))
    print(f"{len(found)} decisions: median {np.median(found):.1f} ms, slowest {found.max():.1f} ms")


if __name__ == "__main__":
    main()
