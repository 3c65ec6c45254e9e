"""The cutting planes of a plate: one along x, and one along y for the steps that the first misses."""

import math
from dataclasses import replace

import shapely
from shapely.geometry.base import BaseGeometry

from linkcad.geometry.part.features import Cut, Slab
from linkcad.geometry.part.part import Part
from linkcad.geometry.planar.outline import Outline

SECTION_LINE = shapely.LineString([(-1e7, 0), (1e7, 0)])  # the cutting plane along x, as seen in the face view


def unseen_steps(part: Part) -> list[tuple[Slab | Cut, BaseGeometry]]:
    """The steps whose walls the section along x does not cut, each with those walls."""
    features: list[Slab | Cut] = [
        *part.slabs,
        *(cut for cut in part.cuts if cut.upright and not (cut.through or cut.tabled)),
    ]
    steps = [
        each
        for each in features
        if not each.outline.is_circle and (isinstance(each, Cut) or each.outline != part.blank)
    ]
    inside = part.blank.polygon.buffer(-0.01) if steps else part.blank.polygon
    walls = ((each, each.outline.polygon.exterior.intersection(inside)) for each in steps)
    return [(each, wall) for each, wall in walls if not wall.is_empty and not wall.intersects(SECTION_LINE)]


def side_plane(part: Part) -> float | None:
    """The x of a second cutting plane, along y, or None if no step needs one.

    It passes through the axis where it can, as elsewhere it would cut a bore along a chord.
    """
    if not (steps := unseen_steps(part)):
        return None
    left, right = steps[0][1].bounds[::2]
    return 0.0 if left < -1 and right > 1 else round((left + right) / 2, 3)


def from_the_side(part: Part, x: float) -> Part:
    """The part moved and rotated so that its section along x shows the original's section along y at this `x`."""

    def turned(outline: Outline) -> Outline:
        return outline.moved(-x).moved(turn=-math.pi / 2)

    slabs = tuple(replace(slab, outline=turned(slab.outline)) for slab in part.slabs)
    upright = (cut for cut in part.cuts if cut.upright)
    cuts = tuple(replace(cut, outline=turned(cut.outline), island=cut.island and turned(cut.island)) for cut in upright)
    return Part(part.name, slabs, cuts)


def material_around(part: Part, hole: Cut) -> BaseGeometry:
    """The material through which a cross hole runs, as seen along z."""
    section = next(each for each in part.sections if each.top > (hole.bottom + hole.top) / 2)
    return replace(section, cuts=tuple(cut for cut in section.cuts if not cut.radial)).shape


def outer_mouth(part: Part, hole: Cut) -> float:
    """The x at which a cross hole along x opens, at its end that is farther from the main axis."""
    left, _, right, _ = material_around(part, hole).intersection(hole.polygon).bounds
    return float(max(left, right, key=abs))
