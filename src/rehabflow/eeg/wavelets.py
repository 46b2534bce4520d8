"""Morlet power at chosen time points only, as one float32 matrix product."""

import numpy as np

SUPPORT_SD = 5  # where MNE cuts a wavelet off


def morlet_power(
    data: np.ndarray, rate_hz: float, hertz: np.ndarray, cycles: float | np.ndarray, samples: np.ndarray
) -> np.ndarray:
    """Power (... x frequencies x samples) of signals along the last axis, as MNE's `tfr_array_morlet` gives it.

    The wavelet is a Gaussian of SD cycles / (2 pi f) times a zero-mean complex sinusoid, with a norm of sqrt(2)
    (Tallon-Baudry et al., 1997). An FFT convolution would compute every sample, to keep one in a dozen.
    """
    sd_s = cycles / (2 * np.pi * hertz)
    half = int(np.ceil(SUPPORT_SD * sd_s.max() * rate_hz)) - 1
    lag_s = np.arange(-half, half + 1)[:, None] / rate_hz
    envelope = np.exp(-(lag_s**2) / (2 * sd_s**2)) * (np.abs(lag_s) < SUPPORT_SD * sd_s)
    wavelets = envelope * (np.exp(2j * np.pi * hertz * lag_s) - np.exp(-2 * (np.pi * hertz * sd_s) ** 2))
    wavelets /= np.sqrt(0.5) * np.linalg.norm(wavelets, axis=0)
    bank = np.hstack([wavelets.real, wavelets.imag]).astype(np.float32)

    signals = np.pad(data.reshape(-1, data.shape[-1]).astype(np.float32), ((0, 0), (half, half)))
    power = np.empty((len(samples), len(signals), len(hertz)), np.float32)
    for out, sample in zip(power, samples, strict=True):
        parts = signals[:, sample : sample + len(bank)] @ bank
        np.square(parts, out=parts)
        np.add(parts[:, : len(hertz)], parts[:, len(hertz) :], out=out)
    return np.moveaxis(power.reshape(len(samples), *data.shape[:-1], len(hertz)), 0, -1)


def grid(span: tuple[float, float], step: float) -> np.ndarray:
    """From the start of the span up to its end, inclusive."""
    return np.round(span[0] + step * np.arange(int((span[1] - span[0]) / step + 1e-9) + 1), 9)
