"""Blink removal by ICA and a Wiener filter, which takes the blinks out of a component and leaves the rest of it."""

from collections.abc import Sequence

import numpy as np

from rehabflow.eeg.filters import butterworth
from rehabflow.study.settings import Eeg

FIT_BAND_HZ = (1, 40)  # blinks lie below the analysed bands, so ICA must see lower than those
FIT_SAMPLES = 6000
MIN_KURTOSIS = 2  # some component always resembles the frontal channels, but only blinks make it this sparse


def blink_estimate(
    data_uv: np.ndarray, rate_hz: float, eyes: Sequence[int], chosen: Sequence[int] | None, settings: Eeg
) -> tuple[np.ndarray, list[int]]:
    """What to subtract from the channels x samples, and its components, counted from 0 by falling variance.

    `chosen` overrules the automatic flags. ICA is seeded, so a file's components keep their numbers.
    """
    import mne
    from scipy.signal import wiener
    from scipy.stats import kurtosis

    filtered = butterworth(FIT_BAND_HZ)(data_uv, rate_hz)
    raw = mne.io.RawArray(filtered * 1e-6, mne.create_info(len(data_uv), rate_hz, "eeg"), verbose="error")
    rank = int(np.linalg.matrix_rank(np.cov(filtered), rtol=1e-6))
    if rank < 2:
        return np.zeros_like(data_uv), []
    ica = mne.preprocessing.ICA(rank, method="infomax", max_iter=200, random_state=0, verbose="error")
    sources = ica.fit(raw, decim=max(raw.n_times // FIT_SAMPLES, 1), verbose="error").get_sources(raw).get_data()
    likeness = np.abs(np.corrcoef(sources, filtered[list(eyes)])[:rank, rank:]).max(axis=1, initial=0)
    automatic = np.flatnonzero((likeness >= settings.blink_correlation) & (kurtosis(sources, axis=1) > MIN_KURTOSIS))
    flagged = [int(index) for index in (automatic if chosen is None else chosen) if index < rank]
    mixing = np.linalg.lstsq(sources.T, filtered.T)[0].T
    width = 2 * round(settings.blink_window_s * rate_hz / 2) + 1
    blinks = np.array([wiener(sources[index], width) for index in flagged]).reshape(len(flagged), raw.n_times)
    return mixing[:, flagged] @ blinks, flagged
