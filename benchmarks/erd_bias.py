"""The bias and reliability of each ERD/ERS measure on a study of real EEG. docs/recovery.md has the method."""

import argparse
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from rehabflow.eeg.cues import Cue
from rehabflow.eeg.epochs import join_signals, open_signals, paretic_task
from rehabflow.features.reliability import reliability
from rehabflow.pipeline.load import load_study
from rehabflow.rhythms.erd import erd_halves, session_erd

MEASURES = ["erd", "erd_pooled", "erd_db"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("study", type=Path)
    parser.add_argument("--draws", type=int, default=20, help="of cues at random times, for each person")
    options = parser.parse_args()
    study, rng = load_study(options.study), np.random.default_rng(0)
    eeg, settings = study.settings.eeg, study.settings.erd
    real, random, halves = [], [], []
    for person in study.recorded("eeg"):
        affected = study.affected(person)
        signals, _ = open_signals(study.runs_of(person, "eeg"), paretic_task(affected, eeg), eeg)
        result = session_erd(join_signals(signals, affected, eeg, screen=True)[0], eeg, settings)
        real.append(result.trials)
        halves.append(erd_halves(result, "erd", rng))
        for _ in range(options.draws):
            shuffled = []
            for signal in signals:
                last_s = signal.data_uv.shape[1] / signal.rate_hz - eeg.trial_s[1] - 1
                onsets_s = rng.uniform(-eeg.trial_s[0], last_s, len(signal.cues))
                shuffled.append(replace(signal, cues=[Cue(1, onset_s, "task", None) for onset_s in onsets_s]))
            random.append(session_erd(join_signals(shuffled, affected, eeg, screen=True)[0], eeg, settings).table)
    print("At random cues, over all sites:", pd.concat(random).groupby("band")[MEASURES].mean().round(3), sep="\n")
    found = (
        reliability(pd.concat(halves), pd.DataFrame(columns=["feature"]), study.settings.catalogue)
        .set_index("feature")
        .split_half
    )
    kinds = found.groupby(found.index.str.extract(r"^(erd(?:_db|_laterality)?)", expand=False))
    print(
        "Split-half with the real cues:",
        found.filter(like="C_AH").round(2),
        "Median:",
        kinds.median().round(2),
        sep="\n",
    )
    print(f"Unclean trials: {1 - pd.concat(real).clean.mean():.1%}")


if __name__ == "__main__":
    main()
