"""The plates that a picture of an assembly leaves out, so that the mechanism can be seen."""

import shapely

from linkcad.model.assembly import Assembly, placed
from linkcad.solver.motion import FRAME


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
