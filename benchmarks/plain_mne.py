"""ERD/ERS and coherence as one would write them with MNE alone: the baseline for speed and for values.

usage: plain_mne.py STUDY OUT JOBS, for a study from rehabflow.pipeline.simulation
"""

import sys
from itertools import combinations
from pathlib import Path

import mne
import numpy as np
import pandas as pd
from joblib import Parallel, delayed

SIDES = {"left": ["F3", "C3", "T3", "P3"], "right": ["F4", "C4", "T4", "P4"]}
BANDS = {"alpha": (8, 13), "beta": (14, 32)}
HERTZ = np.linspace(8, 32, 49)


def epochs_of(path: Path) -> mne.Epochs:
    raw = mne.io.read_raw_edf(path, preload=True).rename_channels(lambda name: name[4:-4])
    raw.notch_filter([60, 120]).filter(8, 32).set_eeg_reference()
    return mne.Epochs(raw, event_id="move", tmin=-3.6, tmax=4.6, baseline=None, preload=True)


def session(paths: list[Path], hand: str) -> pd.Series:
    mne.set_log_level("ERROR")
    epochs = mne.concatenate_epochs([epochs_of(path).set_annotations(None) for path in paths])
    roles = {"AH": SIDES["left" if hand == "right" else "right"], "UH": SIDES[hand]}
    sites = {name: f"{name[0]}_{role}" for role, names in roles.items() for name in names}
    power = epochs.compute_tfr("morlet", HERTZ, n_cycles=6, decim=13)
    rest, task = (power.get_data(tmin=start, tmax=stop).mean(axis=-1) for start, stop in [(-3, 0), (1, 4)])
    erd = {
        band: (task / rest - 1)[..., (low <= HERTZ) & (high >= HERTZ)].mean(axis=-1)
        for band, (low, high) in BANDS.items()
    }
    vectors = np.hstack(list(erd.values()))
    kept = np.argsort(np.linalg.norm(vectors - np.median(vectors, axis=0), axis=1))[: len(epochs) - len(epochs) // 10]
    values = {
        f"{band} {sites.get(name, name)}": own[kept, index].mean()
        for band, own in erd.items()
        for index, name in enumerate(epochs.ch_names)
    }

    spectra = mne.time_frequency.csd_array_multitaper(
        epochs[kept].get_data(tmin=1, tmax=4),
        epochs.info["sfreq"],
        fmin=7.9,
        fmax=32.1,
        bandwidth=2,
        ch_names=epochs.ch_names,
    )
    hertz = np.round(spectra.frequencies, 6)
    cross = np.array([spectra.get_data(index=index) for index in range(len(hertz))])
    for role, names in roles.items():
        for first, second in combinations(names, 2):
            i, j = epochs.ch_names.index(first), epochs.ch_names.index(second)
            coherence = np.abs(cross[:, i, j]) ** 2 / (cross[:, i, i] * cross[:, j, j]).real
            for band, (low, high) in BANDS.items():
                values[f"{band} {first[0]}_{second[0]}_{role}"] = coherence[(low <= hertz) & (hertz <= high)].mean()
    return pd.Series(values)


def main(study: Path, out: Path, jobs: int) -> None:
    hands = pd.read_csv(study / "participants.tsv", sep="\t", index_col=0).paretic_hand
    files = (
        pd.read_csv(study / "recordings.tsv", sep="\t")
        .query("modality == 'eeg'")
        .groupby(["participant_id", "session"])
        .path.agg(list)
    )
    rows = Parallel(jobs)(
        delayed(session)([study / path for path in paths], hands[who]) for (who, _), paths in files.items()
    )
    pd.DataFrame(rows, files.index).rename_axis(columns="key").stack().rename("plain").to_csv(out, sep="\t")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]), int(sys.argv[3]))
