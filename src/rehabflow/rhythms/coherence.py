"""Coherence inside each hemisphere."""

from collections.abc import Collection
from functools import cache

import numpy as np
import pandas as pd

from rehabflow.core.sites import site_pairs
from rehabflow.eeg.session import Session
from rehabflow.rhythms.columns import COHERENCE_TABLE
from rehabflow.rhythms.erd import band_means
from rehabflow.rhythms.settings import Coherence
from rehabflow.study.settings import Eeg

MIN_CONCENTRATION = 0.9


@cache
def tapers(length: int, half_bandwidth: float | None) -> np.ndarray:
    """One Hann taper; or the well-concentrated DPSS tapers for a time-bandwidth product, weighted as in MNE."""
    if half_bandwidth is None:
        return np.hanning(length)[None]
    from scipy.linalg import eigh_tridiagonal

    # Slepian's (1978) tridiagonal form, as in scipy.signal.windows.dpss, whose import takes longer than the job.
    # The tapers are periodic: one sample longer, with the last cut off.
    n, width, count = np.arange(length + 1), half_bandwidth / (length + 1), max(int(2 * half_bandwidth), 1)
    diagonal = (length / 2 - n) ** 2 * np.cos(2 * np.pi * width)
    windows = eigh_tridiagonal(
        diagonal, n[1:] * (length + 1 - n[1:]) / 2, select="i", select_range=(length + 1 - count, length)
    )[1].T[::-1]
    in_band = 2 * width * np.sinc(2 * width * np.arange(-length, length + 1))
    concentration = np.array([np.correlate(window, window, "full") @ in_band for window in windows])
    good = concentration >= min(MIN_CONCENTRATION, concentration.max())
    return windows[good, :-1] * np.sqrt(concentration[good, None])


def chosen_trials(trials: pd.DataFrame, visits: Collection[str], settings: Coherence) -> dict[str, np.ndarray]:
    """Indices of the trials to use in each of one participant's sessions. Equal counts are spread evenly in time."""
    chosen = {
        str(session): np.flatnonzero(group.kept | (settings.trials == "all"))
        for session, group in trials.groupby("session")
    }
    assessed = [session for session in chosen if session in visits] if settings.equal_trials else []
    fewest = min((len(chosen[session]) for session in assessed), default=0)
    for session in assessed:
        chosen[session] = chosen[session][np.round(np.linspace(0, len(chosen[session]) - 1, fewest)).astype(int)]
    return chosen


def session_coherence(session: Session, trials: np.ndarray, eeg: Eeg, settings: Coherence) -> pd.DataFrame:
    """|sum X Y*|^2 / (sum |X|^2 sum |Y|^2) over trials and tapers, averaged over each band.

    Beside it, |Im coherency| (Nolte et al., 2004) and wPLI = |sum Im Sxy| / sum |Im Sxy| (Vinck et al., 2011).
    """
    pairs = site_pairs(session.sites, settings.regions)
    sites = sorted({site for pair in pairs.values() for site in pair})
    data = session.window(eeg.task_s)[trials][:, [session.sites.index(site) for site in sites]].astype(float)
    length = data.shape[-1]
    product = settings.half_bandwidth_hz * length / session.rate_hz if settings.taper == "dpss" else None
    hertz = np.round(np.fft.rfftfreq(length, 1 / session.rate_hz), 6)
    inside = (hertz >= eeg.band_hz[0]) & (hertz <= eeg.band_hz[1])
    centred = data - data.mean(axis=-1, keepdims=True)
    spectra = np.stack([np.fft.rfft(centred * taper)[..., inside] for taper in tapers(length, product)], axis=2)
    power = (np.abs(spectra) ** 2).sum(axis=(0, 2))

    rows = []
    for pair, ends in pairs.items():
        x, y = (sites.index(site) for site in ends)
        cross = (spectra[:, x] * spectra[:, y].conj()).sum(axis=1)
        with np.errstate(invalid="ignore"):  # a bad channel is NaN
            coherency = cross.sum(axis=0) / np.sqrt(power[x] * power[y])
            wpli = np.abs(cross.imag.sum(axis=0)) / np.abs(cross.imag).sum(axis=0)
        means = band_means(np.stack([np.abs(coherency) ** 2, np.abs(coherency.imag), wpli]), hertz[inside], eeg.bands)
        for band, (coherence, imaginary, lag) in zip(eeg.bands, means.T, strict=True):
            rows.append((session.participant_id, session.session, band, pair, coherence, len(trials), imaginary, lag))
    return pd.DataFrame(sorted(rows, key=lambda row: list(eeg.bands).index(row[2])), columns=COHERENCE_TABLE)
