"""From the numbers in a file to microvolts."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from rehabflow.core.errors import RecordingError
from rehabflow.core.voltage import microvolts_in

TYPICAL_STEP_UV = 3  # between neighbouring samples of EEG, EMG or a field potential, to within a factor of 30


@dataclass
class Units:
    """`stated` is the file's unit for each channel, and `declared` the one in the settings.

    `assumed` is the format's own for a channel that has neither. Without it, a unit such as g is left as it is.
    """

    stated: Sequence[str | None]
    declared: str | None
    assumed: str | None = None
    _settled: dict[str | None, float] = field(default_factory=dict)

    def microvolts(self, picks: list[int], sample: Callable[[list[int]], np.ndarray], notes: list[str]) -> np.ndarray:
        """The size of each channel's unit. `sample` reads a stretch of some channels."""
        for unit in dict.fromkeys(self.stated[pick] for pick in picks):
            if unit not in self._settled:
                own = [pick for pick in picks if self.stated[pick] == unit]
                self._settled[unit] = self._settle(unit, own, sample, notes)
        return np.array([self._settled[self.stated[pick]] for pick in picks])

    def _settle(
        self, unit: str | None, picks: list[int], sample: Callable[[list[int]], np.ndarray], notes: list[str]
    ) -> float:
        stated, declared = microvolts_in(unit), microvolts_in(self.declared)
        if stated and declared and stated != declared:
            # One setting serves a whole study, in which other files may state their unit rightly.
            steps = np.abs(np.diff(sample(picks)))
            step = float(np.median(steps[steps > 0])) if (steps > 0).any() else TYPICAL_STEP_UV / declared
            if abs(np.log(step * stated / TYPICAL_STEP_UV)) < abs(np.log(step * declared / TYPICAL_STEP_UV)):
                notes.append(
                    f"The file's unit, {unit}, is used. In the settings' `unit`, {self.declared}, its signal would be"
                    " implausible."
                )
                return stated
            notes.append(f"The file states {unit}, and is read as {self.declared}, the `unit` of the settings.")
            return declared
        scale = stated or declared or microvolts_in(self.assumed) or (1.0 if unit else None)
        if not scale:
            raise RecordingError("The file states no unit. Set `unit` to V, mV or uV in this modality's settings.")
        return scale
