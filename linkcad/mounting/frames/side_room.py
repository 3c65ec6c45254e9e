"""The room between a conveyor's side frames: what the moving parts and the chain sweep, and where a spacer can stand."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from linkcad.checks import Misfit
from linkcad.geometry.components.plates import Box
from linkcad.geometry.planar.outline import coordinates
from linkcad.model.joints import Pivot, Rail, Spring
from linkcad.model.module import Module, Piece
from linkcad.mounting.frames.feet import turns_fully
from linkcad.mounting.frames.frame_builder import FrameBuilder, Pad, shape_of
from linkcad.solver.arrays import TURN, unit

_GRID = 40  # places tried for a spacer along each side of a plate
_CHAIN_SAMPLES = np.arange(12) * TURN / 12


def _swept_shape(module: Module, piece: Piece, beyond_teeth: float) -> BaseGeometry:
    """A convex shape that the piece never leaves. For a sprocket, it includes the chain and all that rides on it."""
    origin, turn = module.poses[piece.place.body]
    hull = piece.place.points(piece.part.solid.hull)
    has_teeth = any(face.name == "teeth" for face in piece.part.faces)
    if has_teeth or turns_fully(module, piece):
        reach = float(np.abs(hull).max()) + (beyond_teeth if has_teeth else 0)
        return shapely.LineString(coordinates(origin)).convex_hull.buffer(reach, quad_segs=8)
    points = origin[::3, None] + unit(turn[::3, None]) * hull
    return shapely.LineString(coordinates(points.ravel())).convex_hull


def moving_shapes(site: FrameBuilder) -> dict[str, BaseGeometry]:
    """The shape that each body sweeps between the side frames, by name of body."""
    module, reach = site.module, max(band.reach for band in site.module.flexible)
    bands = {band.name for band in module.flexible}
    inside = [piece for piece in module.pieces if piece.place.z > site.floor and piece.part.name not in bands]
    shapes: dict[str, BaseGeometry] = {}
    for piece in inside:
        own, others = _swept_shape(module, piece, reach), shapes.get(piece.place.body)
        shapes[piece.place.body] = own if others is None else others if others.covers(own) else others.union(own)
    return shapes


def _take_up_springs(module: Module) -> list[Spring]:
    """The springs that pull on a shaft or an axle, and so not that of a balancer."""
    return [spring for pivot in module.each(Pivot) if (spring := module.spring_on(pivot.carrier[0]))]


def convex_chain(module: Module, joint: Rail) -> tuple[BaseGeometry, BaseGeometry]:
    """Two areas of a chain that bends one way only: the ring that its inner side sweeps, and all that it needs.

    The second has the slats, the carriers and the goods, and the travel that wear gives the take-up.
    """
    [band], [spring] = module.flexible, _take_up_springs(module)
    paths = band.path(_CHAIN_SAMPLES)
    loops = shapely.convex_hull(shapely.linestrings(coordinates(paths)))
    leftmost = paths.ravel()[paths.real.ravel() < min(spring.travel[0], paths.real.min() + band.reach)]
    worn = leftmost - abs(spring.travel[1] - spring.travel[0])
    outer = shapely.MultiPoint(coordinates(np.concatenate([paths.ravel(), worn]))).convex_hull
    inner = shapely.intersection_all(loops).buffer(-band.width / 2)
    run = next(stretch for stretch in joint.stretches if stretch.working)
    goods = shapely.box(run.left, joint.goods.low - 1, run.right, joint.goods.high)
    return outer.difference(inner), shapely.union_all([outer.buffer(band.reach).difference(inner), goods])


def free_places(box: Box, taken: BaseGeometry, wanted: Sequence[complex], radius: float) -> list[complex]:
    """For each wanted place, the nearest one in the box at which a spacer of this radius is clear of all that is `taken`."""
    inside = box.grown(-radius)
    line = np.linspace(inside.low, inside.high, _GRID).round()
    grid = (line.real + 1j * line.imag[:, None]).ravel()
    shapely.prepare(taken)
    free, found = grid[~shapely.dwithin(taken, shapely.points(coordinates(grid)), radius)], []
    for place in wanted:
        if not len(free):
            raise Misfit("The chains and what they carry leave the side frames no room for their spacers.")
        found.append(complex(free[np.abs(free - place).argmin()]))
        free = free[np.abs(free - found[-1]) > 4 * radius]
    return found


def spring_shapes(module: Module) -> BaseGeometry:
    """The area of the take-up's springs, from their anchors to the far end of their travel."""
    ends = ((each, complex(each.travel[0], each.anchor.at.imag)) for each in _take_up_springs(module))
    return shape_of([Pad(each.anchor.at, hook, each.room / 2) for each, hook in ends])
