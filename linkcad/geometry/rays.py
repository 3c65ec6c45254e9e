"""Where straight lines cross the edges of a section."""

from functools import lru_cache

import numpy as np
import shapely

from linkcad.geometry.outline import coordinates
from linkcad.geometry.sections import Section
from linkcad.solver.arrays import Floats, Points, cross
from linkcad.solver.motion import Mask


@lru_cache(maxsize=64)
def _corners(section: Section) -> tuple[Points, Mask]:
    """Of all its rings, and whether an edge leads from each to the next."""
    xy, ring = shapely.get_coordinates(shapely.get_rings(shapely.get_parts(section.shape)), return_index=True)
    return xy @ np.array([1, 1j]), ring[:-1] == ring[1:]


def crossings(section: Section, origins: Points, directions: Points | complex) -> Floats:
    """For each line, how far from its origin it crosses an edge, in rising order. Rows are filled up with infinity."""
    (corners, joined), directions = _corners(section), np.broadcast_to(directions, origins.shape)
    to_left = coordinates(1j * directions) @ coordinates(corners).T > cross(directions, origins)[:, None]
    lines, edges = np.divmod(np.flatnonzero((to_left[:, :-1] != to_left[:, 1:]) & joined), len(joined))
    start, step = corners[edges] - origins[lines], corners[edges + 1] - corners[edges]
    distances = cross(start, step) / cross(directions[lines], step)
    found = np.full((len(origins), max(2, np.bincount(lines, minlength=1).max())), np.inf)
    found[lines, np.arange(len(lines)) - lines.searchsorted(lines)] = distances
    return np.sort(found)


def first_walls(section: Section, origins: Points, directions: Points) -> tuple[Floats, Floats]:
    """How far each ray runs through the air, and the thickness of what it then meets. Both are infinite for a miss."""
    distances = crossings(section, origins, directions)
    near, far = np.sort(np.where(distances > 0, distances, np.inf))[:, :2].T
    met = np.isfinite(far)
    return np.where(met, near, np.inf), far - np.where(met, near, 0)
