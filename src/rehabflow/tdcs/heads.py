"""Heads for the electric field: a conductor, its electrodes, and a surface that stands for the cortex."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import mne
import numpy as np

from rehabflow.core.errors import refusal
from rehabflow.core.language import listing

RADIUS_M, CORTEX_M = 0.092, 0.077
LAYERS, CONDUCTIVITIES_S_M = (0.87, 0.89, 0.94, 1.0), (0.33, 1.65, 0.01, 0.43)  # brain, fluid, skull, scalp
POINTS = 6000
UNDER_SKULL_M = 0.003


class Head(NamedTuple):
    """In metres, with x to the right, y to the nose and z up."""

    conductor: Any
    electrodes: dict[str, np.ndarray]
    points: np.ndarray
    areas_cm2: np.ndarray
    to_mri: Any = None

    def under(self, electrode: str) -> int:
        return int(np.linalg.norm(self.points - self.electrodes[electrode], axis=1).argmin())


def _places(names: Sequence[str], montage: Any) -> dict[str, np.ndarray]:
    known = {name.casefold(): place for name, place in montage.get_positions()["ch_pos"].items()}
    if unknown := [name for name in names if name.casefold() not in known]:
        raise refusal(
            "study.yaml", "field.montages", f"the place of {listing(unknown)} is not known", "Give 10-05 names."
        )
    return {name: known[name.casefold()] for name in names}


def sphere(names: Sequence[str], conductivities: Sequence[float] = CONDUCTIVITIES_S_M) -> Head:
    """Points are spread evenly along a golden spiral, with one more under each electrode."""
    places = _places(names, mne.channels.make_standard_montage("spherical_1005"))
    directions = {name: place / np.linalg.norm(place) for name, place in places.items()}
    heights, turns = 1 - (2 * np.arange(POINTS) + 1) / POINTS, np.arange(POINTS) * np.pi * (3 - np.sqrt(5))
    rings = np.sqrt(1 - heights**2)
    spiral = np.column_stack([rings * np.cos(turns), rings * np.sin(turns), heights])
    areas_cm2 = np.append(np.full(POINTS, 4e4 * np.pi * CORTEX_M**2 / POINTS), np.zeros(len(directions)))
    conductor = mne.make_sphere_model(
        (0, 0, 0), RADIUS_M, relative_radii=LAYERS, sigmas=conductivities, verbose="error"
    )
    electrodes = {name: RADIUS_M * direction for name, direction in directions.items()}
    return Head(conductor, electrodes, CORTEX_M * np.vstack([spiral, *directions.values()]), areas_cm2)


def from_bem(names: Sequence[str], bem: Path, trans: Path) -> Head:
    """Standard electrodes are placed by the head's fiducials, and MNE projects them onto its scalp."""
    try:
        conductor, transform = mne.read_bem_solution(bem, verbose="error"), mne.read_trans(trans, verbose="error")
    except (OSError, ValueError, RuntimeError) as error:
        raise refusal(
            bem, "", f"it or {trans.name} cannot be read ({error})", "See field.bem and field.trans."
        ) from None
    if len(conductor["surfs"]) != 3:
        raise refusal(bem, "", "it has no skull and scalp", "Give a solution with three layers.")
    is_to_mri = transform["from"] == mne.io.constants.FIFF.FIFFV_COORD_HEAD
    to_mri = transform if is_to_mri else mne.transforms.invert_transform(transform)
    inner = conductor["surfs"][-1]
    corners = inner["rr"][inner["tris"]]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    sizes = np.linalg.norm(normals, axis=1)
    points = corners.mean(axis=1) - UNDER_SKULL_M * normals / sizes[:, None]
    standard = mne.channels.make_standard_montage("colin27_1005")
    standard.apply_trans(mne.channels.compute_native_head_t(standard))
    electrodes = _places(names, standard)
    in_head = mne.transforms.apply_trans(mne.transforms.invert_transform(to_mri), points)
    return Head(conductor, electrodes, in_head, 1e4 * sizes / 2, to_mri)
