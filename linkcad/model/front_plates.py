"""The plates that a picture of an assembly leaves out, so that the mechanism can be seen."""

import shapely

from linkcad.model.assembly import Assembly, placed
from linkcad.solver.motion import FRAME

_MUCH = 0.25  # the share of a moving plate that a rail may hide


def front_plates(assembly: Assembly) -> set[str]:
    """The names of the fixed plates that cover the main axis and lie in front of every moving plate.

    An output flange does not count, since it lies outside the frame and is no part of the mechanism.
    """
    tops = [
        max(i.place.height(i.part.bottom), i.place.height(i.part.top))
        for i in assembly.instances
        if i.part.plate and i.place.body != FRAME and not i.role.endswith("/flange")
    ]
    return {
        i.part.name
        for i in assembly.instances
        if i.place.body == FRAME and i.part.plate and min(i.place.height(i.part.bottom), i.place.height(i.part.top)) >= max(tops)
        and placed(i.part.blank.polygon, i).contains(shapely.Point(assembly.origin.real, assembly.origin.imag))
    }  # fmt: skip


def covering_rails(assembly: Assembly) -> set[str]:
    """The names of a chain's rails that hide much of a moving plate in the front view."""
    posed, bands = assembly.at(assembly.rest_angle), {band.name for band in assembly.flexible}
    touched = {name for pair in assembly.contacts if pair & bands for name in pair}
    plates = [(each, placed(each.part.blank.polygon, each)) for each in posed if touched and each.part.plate]
    fixed = {each.name for each in assembly.instances if each.place.body == FRAME}
    return {
        rail.part.name
        for rail, cover in plates
        if rail.name in fixed and rail.part.name in touched
        for link, shape in plates
        if link.name not in fixed
        and link.heights[1] <= rail.heights[0]
        and shape.intersection(cover).area > _MUCH * shape.area
    }
