"""The room that an assembly needs."""

import numpy as np

from linkcad.geometry.assembly import Assembly
from linkcad.solver.arrays import Points, unit
from linkcad.solver.motion import FRAME


def overall_size(assembly: Assembly) -> tuple[float, float, float]:
    """Along x, y and z, over the whole cycle."""
    poses = assembly.poses(np.linspace(*assembly.input_range, 361), bodies=())
    points: list[Points] = []
    for instance in assembly.without_riders:
        origin, turn = poses[instance.place.body]
        if instance.part.turned:  # It is the same at any turn.
            origin, turn = origin + unit(turn) * instance.place.at, np.zeros(1)
            hull = instance.part.blank.diameter / 2 * np.array([1 + 1j, -1 - 1j])
        else:
            hull = instance.place.points(instance.part.solid.hull)
        if instance.place.body == FRAME:
            origin, turn = origin[:1], turn[:1]
        swept = origin[:, None] + unit(turn)[:, None] * hull
        points.append(np.array([complex(pick(swept.real), pick(swept.imag)) for pick in (np.min, np.max)]))
    for band in (band for band in assembly.flexible if band.riders):
        path = band.path(np.array([assembly.rest_angle]))[0]
        points += [path + side * band.reach * (1 + 1j) for side in (-1, 1)]
    corners, heights = np.concatenate(points), [z for instance in assembly.instances for z in instance.heights]
    return float(np.ptp(corners.real)), float(np.ptp(corners.imag)), max(heights) - min(heights)
