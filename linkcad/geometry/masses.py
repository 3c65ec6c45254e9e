"""What the loads need to know of an assembly, and what they hand back to it."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from linkcad.geometry.assembly import Assembly
from linkcad.geometry.part import Dimension, Distance, Part, Radius
from linkcad.solver.arrays import cross, dot
from linkcad.solver.dynamics import FRAME, Built, Inertia
from linkcad.solver.tolerances import Tolerance


def inertia(part: Part) -> Inertia:
    volume, first, second = 0.0, 0j, 0.0
    for section in part.sections:
        xy, ring = shapely.get_coordinates(
            shapely.get_rings(shapely.get_parts(shapely.orient_polygons(section.shape))), return_index=True
        )
        points = xy[:, 0] + 1j * xy[:, 1]
        a, b = points[:-1], points[1:]
        wedges = cross(a, b) / 2 * (section.top - section.bottom) * (ring[:-1] == ring[1:])
        volume += wedges.sum()
        first += (wedges * (a + b)).sum() / 3
        second += (wedges * (dot(a, a) + dot(a, b) + dot(b, b))).sum() / 6
    return Inertia(part.mass, complex(first / volume), float(part.mass * (second / volume - abs(first / volume) ** 2)))


def as_built(assembly: Assembly) -> Built:
    """Heights and points are those of each part's first instance."""
    moving = {i.part.name: i.part for i in assembly.instances if i.place.body != FRAME}
    own = {name: inertia(part) for name, part in moving.items()}
    bodies: dict[str, Inertia] = defaultdict(Inertia)
    points, heights = dict[str, complex](), dict[str, tuple[float, float]]()
    for instance in assembly.instances:
        part, place = instance.part, instance.place
        if place.body != FRAME:
            bodies[place.body] += replace(own[part.name], centre=complex(place.points(own[part.name].centre)))
        faces = place.height(part.bottom), place.height(part.top)
        points.setdefault(part.name, complex(place.at))
        heights.setdefault(part.name, (min(faces), max(faces)))
    return Built(lambda angles: assembly.poses(angles, ()), dict(bodies), points, heights)


def with_tolerances(assembly: Assembly, tolerances: Sequence[Tolerance]) -> Assembly:
    parts = assembly.parts
    for name in {name for tolerance in tolerances for name in tolerance.parts} & set(parts):
        table = tuple((tolerance.nominal, tolerance.amount) for tolerance in tolerances if name in tolerance.parts)
        part = replace(parts[name], tolerances=table)
        sizes = tuple(replace(size, tolerance=_tolerance(part, size)) for size in part.dimensions)
        assembly = assembly.with_part(replace(part, dimensions=sizes))
    return assembly


def _tolerance(part: Part, size: Dimension) -> float:
    """Only a dimension that already has a tolerance of its own is a working one."""
    if isinstance(size, Distance):
        values = [size.value]
    elif isinstance(size, Radius):
        values = [abs(size.point - size.centre)]
    else:
        angle = math.degrees(np.angle((size.end - size.vertex) / (size.start - size.vertex))) % 360
        values = [angle, 360 - angle]
    return size.tolerance and next(filter(None, map(part.tolerance_on, values)), size.tolerance)


def with_spring_force(assembly: Assembly, force: float) -> Assembly:
    spring = assembly.parts["spring"]
    return assembly.with_part(replace(spring, designation=f"{spring.designation}, {force:g} N at its shortest"))
