"""A laboratory's own measures. docs/measures.md shows how.

from rehabflow.measures import eeg_measure

@eeg_measure(label="Task amplitude over the lesion", unit="µV")
def task_rms(epochs):
    return 1e6 * epochs.get_data("C_AH", tmin=1, tmax=4).std()
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

__all__ = ["eeg_measure"]


@dataclass(frozen=True)
class EegMeasure:
    function: Callable[[Any], float]
    label: str | None
    unit: str | None

    def __call__(self, epochs: Any) -> float:
        return self.function(epochs)


def eeg_measure(*, label: str | None = None, unit: str | None = None) -> Callable[[Callable[[Any], float]], EegMeasure]:
    """Makes a function a measure of its own name. It gets one session's clean trials as mne.Epochs, and gives a number.

    Channels are named by site, such as `C_AH`. A bad one is NaN, and is listed in `info["bads"]`.
    """
    return lambda function: EegMeasure(function, label, unit)
