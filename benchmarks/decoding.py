"""All six decoders beside plain pyRiemann: left against right in PhysioNet's S001-S010, with runs held out.

usage: decoding.py STUDY, a study folder of those recordings
"""

import sys
import time

import mne
import numpy as np
import pandas as pd
from pyriemann.estimation import Covariances
from pyriemann.spatialfilters import CSP
from pyriemann.tangentspace import TangentSpace
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import LeaveOneGroupOut, cross_val_score
from sklearn.pipeline import make_pipeline
from threadpoolctl import threadpool_limits

from rehabflow.core.sites import standard_name
from rehabflow.decoding.cohort import stored_examples, transfer_predictions
from rehabflow.decoding.participant import ParticipantDecoding
from rehabflow.decoding.replay import decisions
from rehabflow.decoding.scores import score_sessions
from rehabflow.pipeline.load import load_study
from rehabflow.study.model import Study

PEOPLE = [f"S{number:03d}" for number in range(1, 11)]
PLAIN = {
    "CSP + LDA": make_pipeline(Covariances("oas"), CSP(6), LinearDiscriminantAnalysis()),
    "tangent space + logistic regression": make_pipeline(Covariances("oas"), TangentSpace(), LogisticRegression()),
}


def plain_trials(study: Study, person: str) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    parts = []
    for number, run in enumerate(study.runs_of(person, "eeg")):
        raw = mne.io.read_raw(run.path, preload=True).rename_channels(standard_name).pick(study.settings.eeg.channels)
        epochs = mne.Epochs(raw.filter(8, 32), event_id=["T1", "T2"], tmin=0.5, tmax=3.5, baseline=None, preload=True)
        parts.append((epochs.get_data() * 1e6, epochs.events[:, 2], np.full(len(epochs), number)))
    x, y, runs = map(np.concatenate, zip(*parts, strict=True))
    return x, y, runs


def read(study: Study, person: str, contrast: str, decoder: str) -> ParticipantDecoding:
    settings = study.settings.decoding.model_copy(update={"decoders": [decoder], "contrasts": [contrast]})
    results = ParticipantDecoding(study.affected(person), study.settings.eeg, settings, study.settings.seed)
    results.add_session(study.runs_of(person, "eeg"))
    return results


def main(folder: str) -> None:
    mne.set_log_level("ERROR")
    study = load_study(folder)
    print("| Decoder | AUC | Accuracy | Time (s) |\n|---|---|---|---|")
    for name in ("csp_lda", "fbcsp_lda", "fbcsp_pso_lda", "eegnet", "tangent_lr", "transfer"):
        people = [read(study, person, "left_vs_right", name) for person in PEOPLE]
        start = time.perf_counter()
        for person in people:
            person.decode()
        tables = [person.table("predictions") for person in people]
        if name == "transfer":
            stored = [{key: np.asarray(value) for key, value in person.arrays().items()} for person in people]
            everyone = [examples for arrays in stored for examples in stored_examples(arrays)]
            tables = transfer_predictions(everyone, study.settings.decoding, study.settings.seed)[0]
        seconds, scores = time.perf_counter() - start, score_sessions(pd.concat(tables))
        print(f"| `{name}` | {scores.auc.mean():.3f} | {scores.accuracy.mean():.3f} | {seconds:.1f} |", flush=True)
    trials = [plain_trials(study, person) for person in PEOPLE]
    for name, model in PLAIN.items():
        start = time.perf_counter()
        auc = [
            cross_val_score(model, x, y, groups=runs, cv=LeaveOneGroupOut(), scoring="roc_auc") for x, y, runs in trials
        ]
        print(f"| plain pyRiemann: {name} | {np.mean(auc):.3f} | | {time.perf_counter() - start:.1f} |")
    decoder = read(study, PEOPLE[0], "task_vs_rest", "csp_lda").exported["pre_task_vs_rest"]
    durations_ms = 1000 * decisions(decoder, np.hstack(list(trials[0][0])), study.settings.decoding.replay_step_s)[1]
    print(f"\nOne online decision: median {np.median(durations_ms):.2f} ms, slowest {durations_ms.max():.2f} ms.")


if __name__ == "__main__":
    with threadpool_limits(1):
        main(sys.argv[1])
