"""Lead-in chamfers, shoulder radii and tap-drill depths, which follow from a part's fitted diameters and threads."""

import math
from dataclasses import dataclass
from itertools import takewhile
from typing import TYPE_CHECKING

from linkcad.geometry.part.features import Cut, Slab
from linkcad.standards.fits import lead_in

if TYPE_CHECKING:
    from linkcad.geometry.part.part import Part

TAP_LEAD = 0.4  # extra drilling depth for the tap's lead, in thread diameters: about three pitches
DRILL_POINT = 0.3  # the length of a 118° drill point, in drill diameters
_UNDER_DRILL = 0.5  # the least material left under the drill's point, mm
_BEARING_CORNER = 0.3  # the least corner radius at the bore of the smallest ball bearings, mm


@dataclass(frozen=True)
class Chamfer:
    """A 45° chamfer on the `upper` or the lower edge of a turned step."""

    slab: Slab
    upper: bool
    size: float

    @property
    def volume(self) -> float:
        """The volume removed, in mm³, by Pappus's centroid theorem."""
        return math.pi * self.size**2 * (self.slab.outline.diameter / 2 - self.size / 3)


def shoulder_radius(diameter: float) -> float:
    """The greatest fillet radius at a shoulder that a hub's chamfer or a bearing's corner still clears, in mm."""
    return min(lead_in(diameter), _BEARING_CORNER)


def chamfers_of(slabs: tuple[Slab, ...], cuts: tuple[Cut, ...]) -> tuple[Chamfer, ...]:
    """The lead-in chamfers of a turned part, all of one size, on each edge that enters a hole first.

    The flanks of a retaining ring's groove stay sharp.
    """
    fitted = [slab for slab in slabs if slab.fit or slab.thread]
    if not fitted:
        return ()
    thinnest = min(slab.outline.diameter for slab in fitted)
    wall = (thinnest - max((cut.diameter for cut in cuts if cut.through), default=0)) / 2
    size, found = min(lead_in(thinnest), max(0.1, round(wall / 4, 1))), []
    for n, slab in enumerate(slabs):
        for upper, beside in ((False, slabs[:n][-1:]), (True, slabs[n + 1 : n + 2])):
            steps = [0 if other.undersize else (slab.outline.diameter - other.outline.diameter) / 2 for other in beside]
            if (
                (slab.fit or slab.thread)
                and min([*steps, slab.top - slab.bottom]) >= 2 * size
                and slab.top - slab.bottom > 2 * size
            ):
                found.append(Chamfer(slab, upper, size))
    return tuple(found)


def half_profile(slab: Slab, chamfers: tuple[Chamfer, ...]) -> list[tuple[float, float]]:
    """The radius and height of each corner of a turned step, from the bottom up."""
    radius = slab.outline.diameter / 2
    lower, upper = (
        next((each.size for each in chamfers if each.slab == slab and each.upper == end), 0.0) for end in (False, True)
    )
    corners = (
        (radius - lower, slab.bottom),
        (radius, slab.bottom + lower),
        (radius, slab.top - upper),
        (radius - upper, slab.top),
    )
    return list(dict.fromkeys(corners))


def drilled_beyond(part: "Part", cut: Cut) -> float:
    """How far a blind tapped hole is drilled past its thread, along z with its sign. The solid shows the thread alone.

    The tap needs room for its lead and its chips, but the drill's point must stay inside the part.
    """
    if not cut.thread or not cut.is_round or cut.through:
        return 0.0
    drill = cut.opening.polygon
    for end, way in ((cut.top, 1), (cut.bottom, -1)):
        onward = [each for each in part.sections[::way] if way * (each.bottom + each.top - 2 * end) > 0]
        room = math.fsum(each.top - each.bottom for each in takewhile(lambda each: each.shape.contains(drill), onward))
        if room:
            most = math.floor(2 * (room - DRILL_POINT * cut.opening.diameter - _UNDER_DRILL)) / 2
            return way * max(0.5, min(most, math.ceil(TAP_LEAD * cut.diameter)))
    return 0.0
