"""ERD/ERS and coherence with MNE alone, and no more work than they need: the baseline for speed and for values.

It reads only the analysed channels, has no notch, screens nothing, works on arrays, and writes no epochs.

usage: plain_mne.py STUDY OUT JOBS, for a study from long_sessions.py
"""

import sys
from itertools import combinations
from pathlib import Path

import mne
import numpy as np
import pandas as pd
from joblib import Parallel, delayed
from mne.time_frequency import psd_array_multitaper, tfr_array_morlet

SIDES = {"left": ["F3", "C3", "T7", "P3"], "right": ["F4", "C4", "T8", "P4"]}
CHANNELS = [*SIDES["left"], *SIDES["right"], "Fz", "Cz", "Pz"]  # the paired ones come first
BANDS = {"alpha": (8, 13), "beta": (14, 32)}
HERTZ = np.linspace(8, 32, 49)
REST_S, TASK_S, PADDED_S, STEP_S = (-3, 0), (1, 4), (-3.6, 4.6), 0.05


def trials_of(path: Path) -> tuple[np.ndarray, np.ndarray, float]:
    """Trials x channels x samples, their times, and the rate."""
    raw = mne.io.read_raw_edf(path)
    rate_hz = raw.info["sfreq"]
    data = mne.filter.filter_data(raw.get_data(CHANNELS), rate_hz, 8, 32, copy=False)
    first, last = (round(time_s * rate_hz) for time_s in PADDED_S)
    cues = np.round(raw.annotations.onset[raw.annotations.description == "move"] * rate_hz).astype(int)
    trials = np.array([data[:, cue + first : cue + last] for cue in cues])
    trials -= trials.mean(axis=1, keepdims=True)
    return trials, np.arange(first, last) / rate_hz, rate_hz


def during(span_s: tuple[float, float], times_s: np.ndarray) -> slice:
    return slice(*np.searchsorted(times_s, span_s))


def band_means(values: np.ndarray, hertz: np.ndarray) -> dict[str, np.ndarray]:
    return {band: values[..., (low <= hertz) & (hertz <= high)].mean(axis=-1) for band, (low, high) in BANDS.items()}


def session(path: Path, hand: str) -> pd.Series:
    mne.set_log_level("ERROR")
    trials, times_s, rate_hz = trials_of(path)
    roles = {"AH": SIDES["left" if hand == "right" else "right"], "UH": SIDES[hand]}
    sites = {name: f"{name[0]}_{role}" for role, names in roles.items() for name in names}

    step = round(STEP_S * rate_hz)
    power = tfr_array_morlet(trials, rate_hz, HERTZ, n_cycles=6, decim=step, output="power")
    rest, task = (power[..., during(span_s, times_s[::step])].mean(axis=-1) for span_s in (REST_S, TASK_S))
    erd = band_means(task / rest - 1, HERTZ)
    vectors = np.hstack(list(erd.values()))
    kept = np.argsort(np.linalg.norm(vectors - np.median(vectors, axis=0), axis=1))[: len(trials) - len(trials) // 10]
    values = {
        f"{band} {sites.get(name, name)}": ratios[kept, index].mean()
        for band, ratios in erd.items()
        for index, name in enumerate(CHANNELS)
    }

    in_task = trials[kept, : len(sites), during(TASK_S, times_s)]
    spectra, hertz, weights = psd_array_multitaper(in_task, rate_hz, 7.9, 32.1, bandwidth=2, output="complex")
    spectra = dict(zip(CHANNELS, (spectra * weights.reshape(-1, 1)).swapaxes(0, 1), strict=False))
    powers = {name: (np.abs(spectrum) ** 2).sum(axis=(0, 1)) for name, spectrum in spectra.items()}
    for role, names in roles.items():
        for first, second in combinations(names, 2):
            cross = (spectra[first] * spectra[second].conj()).sum(axis=(0, 1))
            coherence = np.abs(cross) ** 2 / (powers[first] * powers[second])
            for band, value in band_means(coherence, np.round(hertz, 6)).items():
                values[f"{band} {first[0]}_{second[0]}_{role}"] = value
    return pd.Series(values)


def main(study: Path, out: Path, jobs: int) -> None:
    hands = pd.read_csv(study / "participants.tsv", sep="\t", index_col=0).paretic_hand
    files = pd.read_csv(study / "recordings.tsv", sep="\t", index_col=["participant_id", "session"]).path
    rows = Parallel(jobs)(delayed(session)(study / path, hands[who]) for (who, _), path in files.items())
    pd.DataFrame(rows, files.index).rename_axis(columns="key").stack().rename("plain").to_csv(out, sep="\t")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]), int(sys.argv[3]))
