"""From the numbers in a file to microvolts."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from rehabflow.core.errors import RecordingError
from rehabflow.core.messages import Said
from rehabflow.core.voltage import microvolts_in
from rehabflow.io import messages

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

    def microvolts(self, picks: list[int], sample: Callable[[list[int]], np.ndarray], notes: list[Said]) -> np.ndarray:
        """The size of each channel's unit. `sample` reads a stretch of some channels."""
        for unit in dict.fromkeys(self.stated[pick] for pick in picks):
            if unit not in self._settled:
                alike = [pick for pick in picks if self.stated[pick] == unit]
                self._settled[unit] = self._settle(unit, alike, sample, notes)
        return np.array([self._settled[self.stated[pick]] for pick in picks])

    def _settle(
        self, unit: str | None, picks: list[int], sample: Callable[[list[int]], np.ndarray], notes: list[Said]
    ) -> float:
        stated, declared = microvolts_in(unit), microvolts_in(self.declared)
        if stated and declared and stated != declared:
            # One setting serves a whole study, in which other files may state their unit rightly.
            steps = np.abs(np.diff(sample(picks)))
            step = float(np.median(steps[steps > 0])) if (steps > 0).any() else TYPICAL_STEP_UV / declared
            if abs(np.log(step * stated / TYPICAL_STEP_UV)) < abs(np.log(step * declared / TYPICAL_STEP_UV)):
                notes.append(messages.FILE_UNIT_USED(stated=unit, declared=self.declared))
                return stated
            notes.append(messages.SETTING_UNIT_USED(stated=unit, declared=self.declared))
            return declared
        scale = stated or declared or microvolts_in(self.assumed) or (1.0 if unit else None)
        if not scale:
            raise RecordingError(messages.NO_UNIT())
        return scale
