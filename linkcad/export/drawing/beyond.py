"""What a section shows beyond its plane: the rest of each part that it cuts. The coordinates are those of `slicing`.

Every part is a stack of prisms along z, so this picture is a grid of cells. Each cell belongs to the nearest prism.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from linkcad.export.drawing.slicing import Plane, Slice
from linkcad.geometry.outline import coordinates
from linkcad.geometry.part import Sort
from linkcad.solver.arrays import Floats

_SAME = 0.02  # mm; the polygons of one arc differ by less
_FAR = 1e6


@dataclass(frozen=True, eq=False, kw_only=True)
class _Prism:
    """One piece of a part, between two values of y. Its `shape` has x along the plane, and the depth beyond it."""

    owner: int
    shape: shapely.Polygon
    low: float
    high: float

    @property
    def breaks(self) -> list[float]:
        """The x of its two ends, and of each place where it leaves the plane."""
        x, depth = shapely.get_coordinates(self.shape).T
        return [x.min(), x.max(), *x[depth < 1e-9]]

    def depths(self, xs: Floats) -> Floats:
        """Of its nearest wall at each x. Its holes lie behind that."""
        corners = shapely.get_coordinates(self.shape.exterior)
        (x, depth), (next_x, next_depth) = corners[:-1].T, corners[1:].T
        places, edges = np.nonzero((x < xs[:, None]) != (next_x < xs[:, None]))
        share = (xs[places] - x[edges]) / (next_x - x)[edges]
        nearest = np.full(len(xs), _FAR)
        np.minimum.at(nearest, places, depth[edges] + share * (next_depth - depth)[edges])
        return nearest


def _prisms(owner: int, each: Slice, plane: Plane) -> Iterator[_Prism]:
    place = each.instance.place

    def seen(xy: Floats) -> Floats:
        return coordinates(np.conj((place.points(xy[:, 0] + 1j * xy[:, 1]) - plane.origin) / plane.along))

    for section in each.instance.part.sections:
        bottom, top = sorted(map(place.height, (section.bottom, section.top)))
        low, high = max(bottom, plane.heights[0]), min(top, plane.heights[1])
        if high > low:
            beyond = shapely.clip_by_rect(shapely.transform(section.shape, seen), plane.ends[0], 0, plane.ends[1], _FAR)
            for piece in (piece for piece in shapely.get_parts(beyond) if piece.area > 1e-3):
                yield _Prism(owner=owner, shape=piece, low=round(-high, 4), high=round(-low, 4))


def _distinct(values: Sequence[float]) -> Floats:
    ordered = np.sort(values)
    return ordered[np.diff(ordered, prepend=-np.inf) > _SAME]


def edges_beyond(slices: Sequence[Slice], plane: Plane) -> BaseGeometry:
    """Where they are not hidden by what lies in the plane. Chains and belts run out of the picture, and are left out."""
    cut = (each for each in slices if each.cut and each.instance.part.sort is not Sort.LIMP)
    prisms = [prism for n, each in enumerate(cut) for prism in _prisms(n, each, plane)]
    if not prisms:
        return shapely.MultiLineString()
    xs = _distinct([x for prism in prisms for x in prism.breaks])
    ys = _distinct([y for prism in prisms for y in (prism.low, prism.high)])
    # With a border of empty cells.
    depth, nearest = np.full((len(ys) + 1, len(xs) + 1), _FAR), np.full((len(ys) + 1, len(xs) + 1), -1)
    for n, prism in enumerate(prisms):
        first, last = 1 + np.searchsorted(ys, [prism.low - _SAME, prism.high - _SAME])
        own, cells = prism.depths((xs[1:] + xs[:-1]) / 2), np.s_[first:last, 1:-1]
        nearest[cells] = np.where(own < depth[cells], n, nearest[cells])
        depth[cells] = np.minimum(own, depth[cells])
    owner = np.array([*(prism.owner for prism in prisms), -1])[nearest]

    level = (np.diff(owner, axis=0) != 0) | (np.abs(np.diff(depth, axis=0)) > _SAME)
    rows, columns = np.nonzero(level[:, 1:-1])
    starts, ends = [xs[columns] + 1j * ys[rows]], [xs[columns + 1] + 1j * ys[rows]]
    rows, columns = np.nonzero(np.diff(nearest, axis=1)[1:-1])
    starts, ends = [*starts, xs[columns] + 1j * ys[rows]], [*ends, xs[columns] + 1j * ys[rows + 1]]
    pieces = shapely.linestrings(coordinates(np.stack([np.concatenate(starts), np.concatenate(ends)], axis=1)))
    lines = shapely.line_merge(shapely.MultiLineString(list(np.asarray(pieces))))
    return lines.simplify(0).difference(_in_the_plane(slices))


def _in_the_plane(slices: Sequence[Slice]) -> BaseGeometry:
    """With the corners that are taken off teeth, which the prisms still have."""
    relieved = (each for each in slices if any(slab.relief for slab in each.instance.part.slabs))
    teeth = [tooth.envelope for each in relieved for tooth in each.teeth]
    return shapely.union_all([*(each.shape for each in slices), *teeth]).buffer(2 * _SAME, join_style="mitre")
