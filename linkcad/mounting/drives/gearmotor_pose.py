"""Turning a shaft-mounted gearmotor to where it clears all behind its plate, and leaves most room at other shafts' ends."""

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from linkcad.geometry.components.plates import Box
from linkcad.geometry.part.part import Part
from linkcad.geometry.part.place import Place
from linkcad.mounting.drives.gearmotor import GearmotorPose, MountedGearmotor
from linkcad.solver.arrays import Floats, Points, floats, round_down
from linkcad.standards.fasteners import Screw

WAYS = (-1 + 0j, 1 + 0j, 1j, -1j)
_PASSING = 2.0  # between the gearmotor or its post and any other part, mm
_ROOM_STEP = 10.0  # poses whose room differs by less are judged by the size of the plate, mm


@dataclass(frozen=True)
class Obstacle:
    """A prism that stands on the back of the plate, or a hole in that, with the z that it reaches down to."""

    shape: BaseGeometry
    bottom: float


def round_obstacle(at: complex, radius: float, bottom: float) -> Obstacle:
    return Obstacle(shapely.Point(at.real, at.imag).buffer(radius, quad_segs=4), bottom)


def screw_head(screw: Screw, at: complex, back: float) -> Obstacle:
    """The head of a screw with a large washer, on a plate's `back`."""
    washer = screw.large_washer
    return round_obstacle(at, washer.diameter / 2, back - washer.thickness - screw.diameter)


def slabs_behind(part: Part, place: Place, back: float) -> Iterator[Obstacle]:
    """The slabs of a fixed part that reach behind a plate's `back`."""
    for slab in part.slabs:
        if (bottom := min(place.height(slab.bottom), place.height(slab.top))) < back:
            yield Obstacle(place.shape(slab.outline.polygon), bottom)


def _blocks(mounted: MountedGearmotor, pose: GearmotorPose) -> tuple[Points, Floats]:
    """Two opposite corners about the shaft's axis, and the greatest z, of the box, the motor, the arm and the post."""
    box, motor, arm = mounted.gearmotor.box, mounted.gearmotor.motor, mounted.gearmotor.box.arm
    across, eye, radius = 1j * pose.side, pose.arm * arm.length, motor.diameter / 2
    corners = (
        (-box.length / 2 - across * box.under, box.flange + across * (box.height - box.under)),
        (box.flange + across * (box.size - radius), box.flange + motor.length + across * (box.size + radius)),
        (-1j * pose.arm * box.under, eye + pose.arm * arm.eye + 1j * pose.arm * box.under),
        (eye - (1 + 1j) * max(mounted.post / 2, arm.eye), eye + (1 + 1j) * max(mounted.post / 2, arm.eye)),
    )
    tops = mounted.top, mounted.middle + radius, mounted.top, mounted.back
    return pose.way * np.array(corners), floats(tops)


def _distances(corners: Points, points: Points) -> Floats:
    """The distance in the plane from each block, in a row, to each point."""
    x, y = (
        np.maximum(own.min(axis=1)[:, None] - at, at - own.max(axis=1)[:, None]).clip(min=0)
        for own, at in ((corners.real, points.real), (corners.imag, points.imag))
    )
    return floats(np.hypot(x, y))


def _is_clear(corners: Points, tops: Floats, obstacles: Sequence[Obstacle]) -> bool:
    blocks = shapely.box(corners[:, 0].real, corners[:, 0].imag, corners[:, 1].real, corners[:, 1].imag)
    near = shapely.dwithin(np.asarray(blocks)[:, None], [each.shape for each in obstacles], _PASSING)
    return not (near & (floats([each.bottom for each in obstacles]) < tops[:, None] + _PASSING)).any()


def plan_of(mounted: MountedGearmotor, pose: GearmotorPose, axis: complex) -> Points:
    """Points whose bounding box holds the gearmotor, but for the length of its motor."""
    corners, _ = _blocks(mounted, pose)
    corners[1, 1] -= pose.way * mounted.gearmotor.motor.length
    return np.asarray(axis + corners.ravel())


def best_pose(
    mounted: MountedGearmotor,
    axis: complex,
    obstacles: Sequence[Obstacle],
    *,
    plate: Box,
    ends: Sequence[tuple[complex, float]] = (),
    ways: Iterable[complex] = WAYS,
    shift: complex = 0j,
) -> tuple[GearmotorPose, float | None] | None:
    """The clear pose that leaves the most room at the other shafts' `ends`, and then enlarges the `plate` least.

    Each end has the least radius that must stay free. The pose comes with the radius that does, or is None if none is clear.
    If the shaft is set along a `shift`, the torque arm lies square to that, so that its bush stays on its post.
    """
    box = mounted.gearmotor.box
    centres, needed = np.array([at - axis for at, _ in ends], dtype=complex), floats([radius for _, radius in ends])
    found = []
    for way, side, arm in itertools.product(ways, (1, -1), (-1 + 0j, -1j, 1j)):
        if arm == 1j * side and box.arm.length - box.arm.eye <= box.height - box.under:
            continue  # The bush would meet the worm's housing.
        if abs((way * arm * shift.conjugate()).real) > 1e-6:
            continue
        pose = GearmotorPose(way=way, side=side, arm=arm)
        corners, tops = _blocks(mounted, pose)
        free = _distances(corners, centres).min(axis=0) - _PASSING
        if (free >= needed).all():
            post, room = axis + way * arm * box.arm.length, float(free.min(initial=math.inf))
            width = max(plate.high.real, post.real) - min(plate.low.real, post.real)
            height = max(plate.high.imag, post.imag) - min(plate.low.imag, post.imag)
            found.append(((-round_down(room, _ROOM_STEP) if ends else 0, width * height), pose, room, corners, tops))
    for _, pose, room, corners, tops in sorted(found, key=lambda each: each[0]):
        if _is_clear(axis + corners, tops, obstacles):
            return pose, round_down(room) if ends else None
    return None
