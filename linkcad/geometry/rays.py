"""Where straight lines cross the edges of a section."""

import numpy as np

from linkcad.geometry.outline import coordinates
from linkcad.geometry.plans import Plan
from linkcad.solver.arrays import Floats, Points, cross


def crossings(plan: Plan, origins: Points, directions: Points | complex) -> Floats:
    """For each line, how far from its origin it crosses an edge, in rising order. Rows are filled up with infinity."""
    (corners, joined), directions = plan.corners, np.broadcast_to(directions, origins.shape)
    to_left = coordinates(1j * directions) @ coordinates(corners).T > cross(directions, origins)[:, None]
    lines, edges = np.divmod(np.flatnonzero((to_left[:, :-1] != to_left[:, 1:]) & joined), len(joined))
    start, step = corners[edges] - origins[lines], corners[edges + 1] - corners[edges]
    distances = cross(start, step) / cross(directions[lines], step)
    found = np.full((len(origins), max(2, np.bincount(lines, minlength=1).max())), np.inf)
    found[lines, np.arange(len(lines)) - lines.searchsorted(lines)] = distances
    return np.sort(found)


def first_walls(plan: Plan, origins: Points, directions: Points) -> tuple[Floats, Floats]:
    """How far each ray runs through the air, and the thickness of what it then meets. Both are infinite for a miss."""
    distances = crossings(plan, origins, directions)
    near, far = np.sort(np.where(distances > 0, distances, np.inf))[:, :2].T
    met = np.isfinite(far)
    return np.where(met, near, np.inf), far - np.where(met, near, 0)
