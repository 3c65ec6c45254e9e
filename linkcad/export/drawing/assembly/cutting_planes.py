"""The choice of cutting planes for an assembly's section views.

All instances must be placed in the frame's coordinates.
"""

import cmath
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from linkcad.export.drawing.assembly.slicing import ON_PLANE, CuttingPlane
from linkcad.model.assembly import Assembly, Instance
from linkcad.solver.arrays import unit

LONGEST_SECTION = 440  # mm of paper


def is_keyed(shaft: Instance) -> bool:
    return any(cut.rounded for cut in shaft.part.cuts)


def shafts_among(instances: Sequence[Instance]) -> list[Instance]:
    """The turned parts that have a key seat, or that are shafts with clamped hubs alone."""
    return [each for each in instances if each.part.turned and (is_keyed(each) or each.part.name.endswith("shaft"))]


def shaft_planes(assembly: Assembly, instances: Sequence[Instance], axes: Sequence[complex] = ()) -> list[CuttingPlane]:
    """Cutting planes through the first key of each distinct shaft and of those on the `axes`, or through the user's own shafts.

    A shaft without a key is cut along x. Nearby planes that lie in line are merged.
    """
    shafts = shafts_among(instances)
    chosen = [each for each in shafts if any(abs(each.place.at - axis) < 10 * ON_PLANE for axis in axes)]
    for each in shafts:
        if all(assembly.originals[each.part.name] != assembly.originals[other.part.name] for other in chosen):
            chosen.append(each)
    wanted, poses = [], assembly.poses([assembly.rest_angle], bodies=())
    for shaft in chosen:
        keys = (shaft.place.points(cmath.rect(1, cut.turn)) for cut in shaft.part.cuts if cut.rounded)
        along = complex(next(keys, shaft.place.at + 1) - shaft.place.at)
        wanted.append(_shaft_plane(shaft.place.at, _rightward(along), instances, shaft.heights))
    for _, bore in assembly.bores:
        origin, turn = poses[bore.body]
        axis = complex(origin[0] + unit(turn[0]) * bore.at)
        hubs = [
            each
            for each in instances
            if abs(each.place.at - axis) < ON_PLANE and (each.part.supplied or not each.part.bought)
        ]
        heights = min(each.heights[0] for each in hubs), max(each.heights[1] for each in hubs)
        wanted.append(_shaft_plane(axis, _rightward(cmath.rect(1, hubs[0].place.turn)), instances, heights))
    planes: list[CuttingPlane] = []
    for plane in wanted:
        joined = next(((n, both) for n, other in enumerate(planes) if (both := other.merged(plane))), None)
        if joined:
            planes[joined[0]] = joined[1]
        else:
            planes.append(plane)
    return planes


def right_across(plane: CuttingPlane, instances: Sequence[Instance]) -> CuttingPlane:
    """A plane along x, widened to break no part off if the view then still fits at full size. Others stay as they are."""
    hulls = [(each, (each.place.points(each.part.solid.hull) - plane.origin) / plane.along) for each in instances]
    met = [(each, hull) for each, hull in hulls if hull.imag.min() < 0 < hull.imag.max()]
    ends = min(hull.real.min() for _, hull in met) - 4, max(hull.real.max() for _, hull in met) + 4
    if abs(plane.along - 1) > 1e-6 or ends[1] - ends[0] > max(LONGEST_SECTION, 1.1 * (plane.ends[1] - plane.ends[0])):
        return plane
    heights = min(each.heights[0] for each, _ in met) - 4, max(each.heights[1] for each, _ in met) + 4
    return replace(plane, ends=(float(ends[0]), float(ends[1])), heights=heights)


def _rightward(direction: complex) -> complex:
    return direction if (round(direction.real, 6), direction.imag) > (0, 0) else -direction


def _shaft_plane(
    axis: complex, along: complex, instances: Sequence[Instance], heights: tuple[float, float]
) -> CuttingPlane:
    """A cutting plane through a shaft's axis, wide enough to show its hubs and housings and to reach some way into larger parts."""
    on_axis = [each for each in instances if abs(each.place.at - axis) < ON_PLANE]
    near = [
        each
        for each in on_axis
        if each.heights[0] < heights[1] and each.heights[1] > heights[0] and not each.part.is_base
    ]
    reaches = [float(np.abs(((each.place.points(each.part.solid.hull) - axis) / along).real).max()) for each in near]
    reach = min(max(reaches), 9 * min(reaches) + 25) + 6
    # Also the pins and rollers in the plane, and what holds them.
    places = ((each, (each.place.at - axis) / along) for each in instances if each.part.turned)
    pins = [each for each, at in places if abs(at.imag) < ON_PLANE and abs(at.real) < reach]
    near += [each for each in pins if each.heights[0] < heights[1] + 20 and each.heights[1] > heights[0] - 20]
    low, high = (
        min(heights[0], *(each.heights[0] for each in near)),
        max(heights[1], *(each.heights[1] for each in near)),
    )
    return CuttingPlane(origin=axis, along=along, ends=(-reach, reach), heights=(low - 4, high + 4))


def local_plane(instance: Instance, instances: Sequence[Instance]) -> CuttingPlane:
    """A cutting plane through a part that no other view shows, taking in its screws and a little of the part that holds it."""
    part, place = instance.part, instance.place
    widest = max(part.sections, key=lambda section: section.area).shape
    holes = (cut.centre for cut in part.cuts if cut.is_round)
    inside = 0j if part.turned else next(holes, complex(*widest.representative_point().coords[0]))
    origin, reach = complex(place.points(inside)), min(70, float(np.abs(part.solid.hull - inside).max())) + 14
    screws = [each for each in instances if each.part.bought and abs(each.place.at - origin) < ON_PLANE]
    low, high = instance.heights
    spans = [each.heights for each in screws if each.heights[0] < high and each.heights[1] > low]
    heights = min([low - 12, *(span[0] - 3 for span in spans)]), max([high + 12, *(span[1] + 3 for span in spans)])
    along = 1 if part.turned else cmath.rect(1, place.turn)
    return CuttingPlane(origin=origin, along=along, ends=(-reach, reach), heights=heights)
