"""The parts of linkages: cranks, rockers, bell cranks and couplers, with their dimensions."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import shapely

from linkcad.geometry.components.holes import RUNNING_GAP, fitted_hole, hub_bore, running_hole
from linkcad.geometry.components.pins import UNMACHINED_FLOAT, Pin
from linkcad.geometry.components.shaft_seats import Seat
from linkcad.geometry.part.dimensions import (
    AngleDimension,
    Dimension,
    Distance,
    FunctionalRole,
    Radius,
    ordinary_angle,
    position_tolerance,
)
from linkcad.geometry.part.features import Cut, Slab
from linkcad.geometry.part.part import Part
from linkcad.geometry.planar.outline import (
    Outline,
    Pen,
    circle,
    coordinates,
    hub_with_arms,
    mirror_back,
    rounded_polygon,
    slot,
)
from linkcad.solver.arrays import round_up
from linkcad.standards.materials import Material

_IN_LINE = 0.2  # mm; a coupler point nearer than this to the centre line needs no corner of its own
_STANDS_OUT = 0.5  # mm; an eye and a hub must each reach this far beyond the other for an arm to join them


@dataclass(frozen=True, kw_only=True)
class Eye:
    """The rounded end of a lever's arm, with any holes in it."""

    centre: complex
    radius: float
    cuts: tuple[Cut, ...] = ()
    keep_clear: float = 0.0  # the radius about its centre that a raised hub must stay out of, mm
    length: str = ""  # the name of the functional dimension for the arm's length
    widest: float = math.inf  # the widest ± tolerance on that length, mm
    bend: str = ""  # the name of the functional dimension for the arm's angle

    def role(self, name: str, widest: float = math.inf) -> FunctionalRole | None:
        """The role of the functional dimension that locates the eye's named holes, or None if `name` is empty."""
        return FunctionalRole(name, tuple(cut.name for cut in self.cuts if cut.name), widest) if name else None


def pin_eye(pin: Pin, centre: complex, length: str, bend: str = "") -> Eye:
    """An eye whose hole, the feature "pin", takes a pressed-in pin."""
    return Eye(
        centre=centre,
        radius=pin.boss_diameter / 2,
        cuts=(fitted_hole(pin.seat, centre, "pin"),),
        keep_clear=pin.end_diameter / 2 + 0.5,
        length=length,
        bend=bend,
    )


def web_thickness(lever: Part) -> float:
    """The thickness of a lever's web. The web starts at z = 0, and any raised hub continues above it."""
    return lever.slabs[0].top


def lever_outline(web: float, eyes: Sequence[Eye]) -> tuple[Outline, list[Eye]]:
    """The outline of a lever about a central disc of radius `web`, and its eyes, enlarged where necessary."""
    web = max(web, *(round(eye.radius - abs(eye.centre) + _STANDS_OUT, 1) for eye in eyes))
    least = [round(web - abs(eye.centre) + _STANDS_OUT, 1) for eye in eyes]
    eyes = [
        eye if eye.radius >= radius else replace(eye, radius=radius) for eye, radius in zip(eyes, least, strict=True)
    ]
    return hub_with_arms(web, *((eye.centre, eye.radius) for eye in eyes)), eyes


def lever(name: str, seat: Seat, eyes: Sequence[Eye], thickness: float, material: Material) -> Part:
    """A crank, rocker or bell crank, with its bore at the origin. The keyway is on +x, so a short arm goes on −x."""
    hub, length = seat.hub_diameter / 2, seat.hub_over(thickness)
    if any(abs(eye.centre) - eye.keep_clear < hub for eye in eyes):
        thickness = length
    # The web is a little wider than a raised hub, which leaves the cutter a shoulder to run out on.
    outline, eyes = lever_outline(hub + 1 if length > thickness else hub, eyes)
    slabs = [Slab(outline, 0, thickness)]
    if length > thickness:
        slabs.append(Slab(circle(2 * hub), thickness, length))
    in_web = (replace(cut, span=(0, thickness)) if cut.name else cut for eye in eyes for cut in eye.cuts)
    return Part(
        name,
        tuple(slabs),
        (hub_bore(seat), *in_web),
        material,
        plate=True,
        dimensions=_lever_dimensions(outline, eyes),
    )


def _lever_dimensions(outline: Outline, eyes: Sequence[Eye]) -> tuple[Dimension, ...]:
    dimensions: list[Dimension] = []
    for eye in eyes:
        reach, exact = abs(eye.centre), any(cut.fit and not cut.free for cut in eye.cuts)
        dimensions += [
            Distance(
                0j,
                eye.centre,
                tolerance=position_tolerance(reach) if exact else 0,
                role=eye.role(eye.length, eye.widest),
            ),
            Radius(eye.centre, eye.centre * (1 + eye.radius / reach)),
        ]
    on_hub = [s for s in outline.segments() if s.bulge and abs(s.centre) < 1e-6]
    segments = list(outline.segments())
    waist = [s.end for s, after in pairwise([*segments, segments[0]]) if not s.bulge and not after.bulge]
    if on_hub:
        dimensions.append(Radius(0j, on_hub[0].middle))
        dimensions += [Distance(0j, at, way) for at in waist for way in (1, 1j) if abs((at / way).real) > 1e-4]
    else:
        dimensions += [Distance(waist[0], waist[1]), Distance(0j, waist[0], 1)]
    # Angles are measured from the first arm, or from the keyway if that arm has a `bend`.
    datum, others = (complex(abs(eyes[0].centre)), eyes) if eyes[0].bend else (eyes[0].centre, eyes[1:])
    for eye in (eye for eye in others if abs((eye.centre / datum).imag) > 1e-9):
        ends = datum, eye.centre
        start, end = ends if cmath.phase(ends[1] / ends[0]) > 0 else ends[::-1]
        tolerance = max(0.05, ordinary_angle(AngleDimension(0j, start, end).radius))
        dimensions.append(AngleDimension(0j, start, end, tolerance=tolerance, role=eye.role(eye.bend)))
    return tuple(dimensions)


def turning_hole(pin: Pin, centre: complex, name: str) -> Cut:
    """The hole in which a pin turns: a seat for its bushing, or a running fit if it has none."""
    if not pin.ringed:
        return running_hole(pin.diameter, centre, name)
    return fitted_hole(pin.bush.diameter if pin.bush else pin.bushing_diameter, centre, name)


def room_for_hole(pin: Pin) -> float:
    """The least centre distance from a coupler's pin to a further hole of the pin's diameter."""
    return (pin.bushing_diameter + pin.diameter) / 2 + 2


def coupler(
    length: float,
    pin: Pin,
    thickness: float,
    material: Material,
    points: Sequence[complex] = (),
    *,
    name: str,
) -> Part:
    """A coupler link, with the hole "near" at the origin and the hole "far" on +x.

    The outline also covers any coupler `points`, with a hole at each one that has room for it.
    """
    boss = pin.boss_diameter / 2
    cuts = [turning_hole(pin, 0j, "near"), turning_hole(pin, complex(length), "far")]
    outline, dimensions = _around_points(length, boss, points) if points else dogbone_outline(length, boss)
    cuts += [fitted_hole(pin.diameter, at) for at in points if min(abs(at), abs(at - length)) >= room_for_hole(pin)]
    centres = Distance(0j, complex(length), tolerance=position_tolerance(length), role=FunctionalRole(name, ("far",)))
    return Part(
        name, (Slab(outline, 0, thickness),), tuple(cuts), material, plate=True, dimensions=(centres, *dimensions)
    )


def _around_points(length: float, boss: float, points: Sequence[complex]) -> tuple[Outline, list[Dimension]]:
    centres = [0j, complex(length), *points]
    if max(abs(point.imag) for point in points) < _IN_LINE:
        outline, count = slot(min(at.real for at in centres), max(at.real for at in centres), 2 * boss), 2
    else:
        hull = shapely.orient_polygons(shapely.MultiPoint(coordinates(np.array(centres))).convex_hull)
        corners = [complex(x, y) for x, y in shapely.get_coordinates(hull)[:-1]]
        first = min(range(len(corners)), key=lambda n: centres.index(corners[n]))
        outline, count = rounded_polygon([*corners[first:], *corners[:first]], boss), len(corners)
    arc = max((segment for segment in outline.segments() if segment.bulge), key=lambda arc: min(abs(arc.bulge), 0.1))
    return outline, [Radius(arc.centre, arc.middle, count)]


def dogbone_outline(length: float, boss: float) -> tuple[Outline, list[Dimension]]:
    """The outline and dimensions of a link: two bosses of radius `boss`, at the origin and on +x, and a shank.

    The shank is narrower than the bosses, unless the link is too short for that.
    """
    half_shank = fillet = round(0.7 * boss, 0 if boss > 3 else 1)
    reach = math.sqrt((boss + fillet) ** 2 - (half_shank + fillet) ** 2)
    dimensions: list[Dimension] = [Radius(0j, -boss, count=2)]
    if length > 2 * reach + boss:
        near, far = complex(reach, -half_shank - fillet), complex(length - reach, -half_shank - fillet)
        share = boss / (boss + fillet)
        pen = Pen(-boss).around(0, near * share).around(near, near + 1j * fillet, clockwise=True).to(far + 1j * fillet)
        pen.around(far, length + (far - length) * share, clockwise=True).around(length, length + boss)
        dimensions += [
            Distance(complex(0.6 * length, -half_shank), complex(0.6 * length, half_shank)),
            Radius(far, pen.segments[3].middle, count=4),
        ]
        return pen.follow(mirror_back(pen.segments)).close(), dimensions
    return hub_with_arms(boss, (complex(length), boss)), dimensions


def link_gap(pin: Pin, *seats: Seat) -> float:
    """The space between the planes of two links, in which the ends of pins and shafts lie."""
    if pin.unmachined:
        return pin.process.whole(round_up(pin.end_length + 0.5)) + UNMACHINED_FLOAT
    running_gap = RUNNING_GAP if pin.ringed else 1
    return math.ceil(max(pin.end_length, *(seat.end_length for seat in seats)) + running_gap)
