"""The samples of an epochs file, written and read in single precision, which is how they are stored.

MNE holds them several times over in double precision. So it makes and reads all the rest of the file, and the samples
pass it by. A FIF file is a row of tags, each a header and its content.
"""

import struct
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import BinaryIO

import numpy as np
from mne.io.constants import FIFF

HEADER = struct.Struct(">iIii")  # kind, type, bytes of content, place of the next tag
SHAPE = struct.Struct(">4i")  # ends the samples' tag: samples, channels, trials, and the number of those axes
INTEGER = struct.Struct(">i")
SAMPLE = np.dtype(">f4")


def _tags(file: BinaryIO) -> Iterator[tuple[int, int, int, int]]:
    """Each header, with the file at the start of its content."""
    while header := file.read(HEADER.size):
        kind, content_type, size, following = HEADER.unpack(header)
        end = file.tell() + size
        yield kind, content_type, size, following
        file.seek(end)


def fill_epochs(outline: Path, trials_v: Iterable[np.ndarray], shape: tuple[int, ...], path: Path) -> None:
    """Copy `outline`, which MNE saved with one sample of each trial, with whole trials (channels x samples) instead."""
    with outline.open("rb") as source, path.open("wb") as file:
        for kind, content_type, size, following in _tags(source):
            content = source.read(size)
            if kind == FIFF.FIFF_LAST_SAMPLE:
                content = INTEGER.pack(INTEGER.unpack(content)[0] + shape[-1] - 1)
            if kind == FIFF.FIFF_EPOCH:
                size = int(np.prod(shape)) * SAMPLE.itemsize + SHAPE.size
                file.write(HEADER.pack(kind, content_type, size, following))
                file.writelines(trial.astype(SAMPLE).tobytes() for trial in trials_v)
                file.write(SHAPE.pack(*shape[::-1], len(shape)))
            else:
                file.write(HEADER.pack(kind, content_type, size, following) + content)


def read_samples(path: Path) -> tuple[np.ndarray, int]:
    """Trials x channels x samples in volts, of a file that `write_session` made; and the first sample, from the cue."""
    first = 0
    with path.open("rb") as file:
        for kind, _, size, _ in _tags(file):
            if kind == FIFF.FIFF_FIRST_SAMPLE:
                (first,) = INTEGER.unpack(file.read(size))
            if kind == FIFF.FIFF_EPOCH:
                stored = np.fromfile(file, SAMPLE, (size - SHAPE.size) // SAMPLE.itemsize)
                samples, channels, trials, _ = SHAPE.unpack(file.read(SHAPE.size))
                native = stored.view(np.float32)
                np.copyto(native, stored)  # in the same memory, since a copy may not fit
                return native.reshape(trials, channels, samples), first
    raise ValueError(f"{path} holds no epochs")
