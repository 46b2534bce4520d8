"""Arrays that are too large for a table, as NumPy archives without pickle."""

import numpy as np

from rehabflow.core.files import PathLike, atomic


def write_arrays(path: PathLike, **arrays: object) -> None:
    with atomic(path) as scratch:
        np.savez(scratch, allow_pickle=False, **{name: np.asarray(values) for name, values in arrays.items()})


def read_arrays(path: PathLike) -> dict[str, np.ndarray]:
    with np.load(path, allow_pickle=False) as archive:
        return dict(archive)
