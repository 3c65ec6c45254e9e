"""The shape of a pocket or a groove, as what runs in it meets it: its floor, and the thickness of its walls."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely

from linkcad.geometry.module import Located
from linkcad.geometry.outline import coordinates
from linkcad.geometry.part import Part
from linkcad.geometry.sections import Section
from linkcad.solver.arrays import Floats, Points, cross
from linkcad.solver.motion import Mask


@dataclass(frozen=True, kw_only=True)
class Pocket:
    """A part's `walls` at the height of a load, which acts `lever` over a floor of this thickness."""

    part: Part
    walls: Section
    lever: float
    floor: float


def pocket_of(feature: Located) -> Pocket | None:
    """If a contour is sunk into its part at the feature's height. Round holes do not count."""
    assert feature.piece
    part, place = feature.piece.part, feature.piece.place
    z = place.z - feature.level if place.flipped else feature.level - place.z
    sunk = [cut for cut in part.cuts if cut.upright and not cut.is_round and part.bottom < cut.bottom < z < cut.top]
    if not sunk:
        return None
    web, deepest = next(slab for slab in part.slabs if slab.outline == part.blank), sunk[0].bottom
    # One pocket may lie in the floor of another.
    for cut in sorted(part.cuts, key=lambda cut: -cut.bottom):
        if cut.upright and not cut.is_round and cut.top == deepest:
            deepest = cut.bottom
    walls = next(section for section in part.sections if section.top > z)
    return Pocket(part=part, walls=walls, lever=z - deepest, floor=deepest - web.bottom)


@lru_cache(maxsize=64)
def _corners(section: Section) -> tuple[Points, Mask]:
    """Of all its rings, and whether an edge leads from each to the next."""
    xy, ring = shapely.get_coordinates(shapely.get_rings(shapely.get_parts(section.shape)), return_index=True)
    return xy @ np.array([1, 1j]), ring[:-1] == ring[1:]


def first_walls(section: Section, origins: Points, directions: Points) -> tuple[Floats, Floats]:
    """How far each ray runs through the air, and the thickness of what it then meets. Both are infinite for a miss."""
    corners, joined = _corners(section)
    to_left = coordinates(1j * directions) @ coordinates(corners).T > cross(directions, origins)[:, None]
    rays, edges = np.divmod(np.flatnonzero((to_left[:, :-1] != to_left[:, 1:]) & joined), len(joined))
    start, step = corners[edges] - origins[rays], corners[edges + 1] - corners[edges]
    distances = cross(start, step) / cross(directions[rays], step)
    # A row of crossings for each ray, the nearest first.
    ahead = np.full((len(origins), max(2, np.bincount(rays, minlength=1).max())), np.inf)
    ahead[rays, np.arange(len(rays)) - rays.searchsorted(rays)] = np.where(distances > 0, distances, np.inf)
    near, far = np.sort(ahead)[:, :2].T
    met = np.isfinite(far)
    return np.where(met, near, np.inf), far - np.where(met, near, 0)
