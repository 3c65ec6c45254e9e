"""Hidden-line views of a machine whose members have their axes in different directions.

The members whose axes are parallel make one planar assembly, with a depth buffer of its own. An edge is drawn where it
is visible in all the buffers.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely.geometry.base import BaseGeometry

from linkcad.export.drawing.assembly.hidden_lines import HiddenLineView, ViewDirection
from linkcad.geometry.planar.outline import coordinates
from linkcad.model.assembly import Instance, PosedInstance
from linkcad.model.places import Vector
from linkcad.model.stance import Stance, as_vector
from linkcad.solver.arrays import Floats, Points, floats
from linkcad.solver.motion import Mask


@dataclass(frozen=True)
class Viewpoint:
    """A parallel projection, given by the machine's directions that point to the right and up on the paper."""

    right: Vector
    up: Vector

    @property
    def towards_viewer(self) -> Floats:
        return floats(np.cross(self.right, self.up))

    def on_paper(self, points: ArrayLike) -> Points:
        """Project points, each a row of x, y and z."""
        return np.asarray(floats(points) @ self.right + 1j * (floats(points) @ self.up))

    def host_for(self, axis: Vector) -> Stance:
        """Coordinates with z along an axis, in which the viewer is above the xy plane, or else looks along −y."""
        towards = self.towards_viewer
        if abs(lift := float(towards @ axis)) < 1e-9:
            return Stance(x_axis=as_vector(np.cross(towards, axis)), z_axis=axis)
        return Stance(x_axis=as_vector(np.roll(np.abs(axis), 1)), z_axis=as_vector(np.sign(lift) * floats(axis)))

    def direction_in(self, host: Stance) -> ViewDirection:
        x, y, z = self.on_paper(host.axes).round(12).tolist()
        across, along, lift = (host.axes @ self.towards_viewer).round(12).tolist()
        return ViewDirection(x, y, z, complex(across, along) / (lift or 1), float(lift != 0))


ELEVATION = Viewpoint((1, 0, 0), (0, 0, 1))
PLAN = Viewpoint((1, 0, 0), (0, 1, 0))
END_VIEW = Viewpoint((0, 1, 0), (0, 0, 1))
PICTORIAL = Viewpoint(as_vector(np.array([1, 1, 0]) / 2**0.5), as_vector(np.array([-1, 1, 2]) / 6**0.5))


def _pieces(instance: Instance) -> Iterator[Instance]:
    """An instance as it is or, if its part has rods across z beside other slabs, as one instance for each sort."""
    part = instance.part
    rods, others = ([slab for slab in part.slabs if slab.rod == rod] for rod in (True, False))
    if not (rods and others):
        yield instance
        return
    yield replace(instance, part=replace(part, slabs=tuple(others)))
    yield from (replace(instance, part=replace(part, slabs=(rod,), cuts=())) for rod in rods)


class SpatialView:
    """A view of posed instances in their stances, with hidden lines removed. Every stance has its z along x, y or z."""

    def __init__(self, instances: Sequence[PosedInstance], viewpoint: Viewpoint) -> None:
        self.viewpoint = viewpoint
        groups: dict[Stance, list[Instance]] = defaultdict(list)
        for instance in instances:
            host, own = viewpoint.host_for(as_vector(np.abs(instance.stance.z_axis))), instance.place
            place = instance.stance.within(host).then(own.at, own.z, own.turn, flipped=own.flipped)
            groups[host] += _pieces(replace(instance, place=place))
        self._views = {host: HiddenLineView(each, viewpoint.direction_in(host)) for host, each in groups.items()}
        self.corners: Points = np.concatenate([view.corners for view in self._views.values()])

    @property
    def size(self) -> complex:
        return complex(np.ptp(self.corners.real), np.ptp(self.corners.imag))

    @cached_property
    def covered(self) -> BaseGeometry:
        """The area of the paper that the machine takes: a rectangle around all instances of each name of a part."""
        corners: dict[str, list[Points]] = defaultdict(list)
        for view in self._views.values():
            for each in view.instances:
                hull = each.place.points(each.part.solid.hull)
                corners[each.part.name] += [view.direction.on_paper(hull, z) for z in each.heights]
        boxes = (shapely.MultiPoint(coordinates(np.concatenate(each))).envelope for each in corners.values())
        return shapely.union_all(list(boxes))

    def _is_seen(self, host: Stance, points: Points, z: Floats) -> Mask:
        """Whether points in the coordinates of one host are visible among all the instances."""
        in_machine, seen = host.points(np.column_stack([points.real, points.imag, z])), np.ones(len(z), bool)
        for other, view in self._views.items():
            x, y, height = other.axes @ in_machine.T
            seen &= view.is_seen(x + 1j * y, height)
        return seen

    @cached_property
    def edges(self) -> BaseGeometry:
        """The visible edges, as lines on the paper."""
        lines = [view.edges_where(partial(self._is_seen, host)) for host, view in self._views.items()]
        return shapely.GeometryCollection(lines)

    def spots(self, names: Collection[str]) -> tuple[float, list[complex]]:
        """Where a leader may end on the named parts: the margin in mm, and points that lie so far inside their visible area."""
        found = [(0.0, list[complex]())]
        for host, view in self._views.items():
            reach, spots = view.spots(set(names))
            paper = np.array(spots, complex)
            if visible := paper[self._is_seen(host, *view.surface_at(paper))].tolist():
                found.append((reach, visible))
        return max(found, key=lambda each: each[0])
