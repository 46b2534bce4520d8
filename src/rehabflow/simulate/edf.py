"""Simulated signals as EDF+ files."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import edfio
import numpy as np

from rehabflow.core.files import atomic


def write_edf(
    data_uv: np.ndarray, labels: Sequence[str], rate_hz: int, events: Iterable[tuple[float, str]], path: Path
) -> None:
    """`data_uv` is channels x samples, and lasts a whole number of seconds."""
    signals = [
        edfio.EdfSignal(row, rate_hz, label=label, physical_dimension="uV")
        for row, label in zip(data_uv, labels, strict=True)
    ]
    notes = [edfio.EdfAnnotation(onset_s, None, label) for onset_s, label in events]
    with atomic(path) as scratch:
        edfio.Edf(signals, patient=edfio.Patient(name="simulated"), annotations=notes).write(scratch)
