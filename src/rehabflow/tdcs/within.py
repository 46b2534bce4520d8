"""The tests of doses against sham inside one person."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy import stats

from rehabflow.core.language import listing
from rehabflow.core.randomness import generator
from rehabflow.stats.groups import Comparison
from rehabflow.tables import Collector
from rehabflow.tdcs.classify import permutation_p
from rehabflow.tdcs.settings import Tdcs

Keys = dict[str, str | None]


class Measured(NamedTuple):
    """One task in one session."""

    power: np.ndarray  # trials x (imagery, rest) x channels x bins
    accuracy: np.ndarray
    accuracy_thesis: np.ndarray
    ers: np.ndarray  # trials x channels x bands, NaN for an outlier


def _bartlett(groups: Sequence[np.ndarray]) -> float:
    return float(stats.bartlett(*groups).pvalue) if all(np.ptp(group) > 0 for group in groups) else np.nan


def accuracy_tests(
    keys: Keys, sessions: Mapping[str, list[Measured]], settings: Tdcs, seed: int, results: Collector
) -> None:
    """`sessions` is by dose, with sham first. The splits of a dose's sessions are joined."""
    sham, *active = sessions
    nested, splits = {}, {}
    for name, measured in sessions.items():
        nested[name] = np.concatenate([session.accuracy for session in measured])
        splits[name] = np.concatenate([session.accuracy_thesis for session in measured])
    published = Comparison(splits, settings.thesis_alpha)
    results.add("tests", [keys | published.row() | {"bartlett_p": _bartlett(list(splits.values()))}])
    for name in active:
        gain = nested[name].mean() - nested[sham].mean()
        treated, control = ([session.power for session in sessions[dose]] for dose in (name, sham))
        rng = generator(seed, name, *keys.values())
        verdict = "same"
        if (sham, name) in published.below:
            verdict = "better"
        elif (name, sham) in published.below:
            verdict = "worse"
        row = {
            "condition": name,
            "gain": gain,
            "p_permutation": permutation_p(treated, control, gain, settings.permutations, settings.test_share, rng),
            "gain_thesis": published.means[name] - published.means[sham],
            "versus_sham": verdict,
        }
        results.add("gains", [keys | row])


def ers_tests(keys: Keys, sessions: Mapping[str, list[Measured]], settings: Tdcs, results: Collector) -> None:
    """As published, with trials as observations. `sessions` is by dose, with sham first."""
    doses = {name: np.concatenate([session.ers for session in measured]) for name, measured in sessions.items()}
    for row, channel in enumerate(settings.laplacians):
        for column, band in enumerate(settings.bands):
            ers = {name: trials[:, row, column] for name, trials in doses.items()}
            _band_tests(keys | {"channel": channel, "band": band}, ers, settings, results)


def _band_tests(keys: Keys, ers: Mapping[str, np.ndarray], settings: Tdcs, results: Collector) -> None:
    sham, *active = ers
    values = {name: trials[~np.isnan(trials)] - np.nanmean(ers[sham]) for name, trials in ers.items()}
    p = {name: stats.ttest_ind(values[name], values[sham], equal_var=not settings.welch).pvalue for name in active}
    rows = []
    for name, trials in values.items():
        summary = {"ers": round(trials.mean(), 9), "sd": trials.std(ddof=1), "n_trials": len(trials), "p": p.get(name)}
        rows.append(keys | {"condition": name} | summary)
    results.add("ers", rows)
    differing = [name for name in active if p[name] < settings.alpha]
    above = [name for name in differing if values[name].mean() > 0]
    sides = {">": above, "<": [name for name in differing if name not in above]}
    text = "; ".join(f"{listing(names)} {sign} {sham}" for sign, names in sides.items() if names) or "none"
    results.add("ers_tests", [keys | {"differences": text, "bartlett_p": _bartlett(list(values.values()))}])
