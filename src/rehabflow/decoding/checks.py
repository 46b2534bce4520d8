"""What decoding needs of a study."""

import sys
from collections.abc import Iterator
from importlib.util import find_spec

from rehabflow.core.errors import Problem
from rehabflow.study.model import Study
from rehabflow.study.needs import shared_labels


def problems(study: Study) -> Iterator[Problem]:
    eeg, settings = study.settings.eeg, study.settings.decoding
    if "eegnet" in settings.decoders and not find_spec("torch"):
        remedy = f"Install it with: {sys.executable} -m pip install torch==2.13.0"
        yield study.problem("decoding.decoders", "eegnet needs PyTorch, which is not installed", remedy)
    overlaps_rest = eeg.rest_s[1] > settings.window_s[0] and eeg.rest_s[0] < settings.window_s[1]
    if not eeg.events or overlaps_rest:
        yield study.problem("decoding", "eeg.events is empty, or window_s overlaps eeg.rest_s", "Correct it.")
    yield from shared_labels(study)
