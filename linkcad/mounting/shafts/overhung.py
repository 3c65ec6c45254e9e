"""An overhung shaft in a flanged bearing housing, which is bolted to the outside of the base or the cover."""

import cmath
import math

from linkcad.checks import Misfit, smaller
from linkcad.geometry.components.bought import ball_bearing, cap_screw
from linkcad.geometry.components.holes import FLOAT, bearing_pocket, clearance_hole, fitted_hole, tapped_hole
from linkcad.geometry.components.shaft_seats import Seat
from linkcad.geometry.part.dimensions import Radius
from linkcad.geometry.part.features import Cut, Slab
from linkcad.geometry.part.part import Part
from linkcad.geometry.part.place import Place
from linkcad.geometry.planar.outline import circle, hub_with_arms
from linkcad.memo import memoised
from linkcad.model.joints import Shaft, Support
from linkcad.model.module import Module
from linkcad.mounting.frames.frame_builder import FrameBuilder, Pad
from linkcad.mounting.shafts.shaft_builder import Hub, ShaftBuilder
from linkcad.mounting.shafts.shafts import (
    MountedShaft,
    axis_of,
    bearing_of,
    bearing_role,
    finish_overhung,
    hubs_on,
    journals,
    shaft_place,
)
from linkcad.solver.arrays import round_down, round_up
from linkcad.solver.motion import FRAME
from linkcad.standards.fasteners import RINGS
from linkcad.standards.materials import Material
from linkcad.standards.shaft_ends import ShaftEnd, end_within

FLANGE_RIM = 2.0  # width of the flange around a housing's barrel, mm
_SUNK = 1.0  # a housing ends this far inside the plate, clear of what is bolted on there
_SCREW_SUNK = 1.5  # a screw ends at least this far inside the plate


def _bolt_and_flange(site: FrameBuilder, seat: Seat) -> tuple[Part, float]:
    """The housing's screw and flange thickness, chosen so that a stock screw ends inside the plate."""
    screw = seat.screw
    engaged = round_down(min(site.thickness - _SCREW_SUNK, 2 * screw.diameter), 0.5)
    bolt = cap_screw(screw, min(length for length in screw.lengths if length >= engaged + screw.diameter))
    return bolt, bolt.top - engaged


def _length(site: FrameBuilder, seat: Seat) -> float:
    bearing, flange = bearing_of(seat), _bolt_and_flange(site, seat)[1]
    return round_up(max(2 * bearing.width + seat.span_ratio * bearing.bore, site.thickness + flange + 5))


def housing_end(site: FrameBuilder, joint: Shaft) -> float:
    """The z of the outer end of a housing in the base."""
    return site.floor - _SUNK - _length(site, joint.seat)


def _outer_end(joint: Shaft, outboard: list[Hub], bottom: float, face: float) -> tuple[ShaftBuilder, ShaftEnd | None]:
    """Build the shaft up to the housing's `bottom`: a keyed end, hubs between retaining rings, or both.

    Heights are measured from the plate's inner face, which is at z = `face`. Also returns the keyed end, if any.
    """
    journal = bearing_of(joint.seat).bore
    ring, bottoms = RINGS[journal], [*(hub.bottom for hub in outboard), bottom]
    shoulder = min(bottoms[0] - ring.end_length, joint.end_under - face)
    end = (joint.end or end_within(journal)) if joint.driven or not outboard else None
    steps = ShaftBuilder.from_keyed_end(end, shoulder - 1) if end else ShaftBuilder(shoulder)
    for hub, following in zip(outboard, bottoms[1:], strict=True):
        steps.ring_under(journal, hub.bottom, holds=f"{hub.role}/outer").seat(journal, hub)
        steps.ring_over(journal, following - ring.groove_width, holds=f"{hub.role}/inner")
    return steps, end


def put_overhung(site: FrameBuilder, joint: Shaft) -> MountedShaft:
    """Add an overhung shaft with its two ball bearings, its housing, and their holes in the base or the cover."""
    seat, bearing, screw, layout = joint.seat, bearing_of(joint.seat), joint.seat.screw, site.layout
    hanging, axis = joint.support is Support.ABOVE, axis_of(site.module, joint)
    # Both places have z = 0 in the plate's inner face.
    face = site.ceiling if hanging else site.floor
    fixed = Place(FRAME, axis, face, _ear_turn(site.module, joint), hanging)
    turning = shaft_place(site.module, joint).then(z=face, flipped=hanging)

    (bolt, flange), length = _bolt_and_flange(site, seat), _length(site, seat)
    bottom, ear = -_SUNK - length, 1j * round_down(seat.housing_reach - _ear_radius(seat), 0.5)
    housing = _housing(
        f"{joint.label}_housing",
        seat,
        length=length,
        spigot=site.thickness - _SUNK,
        flange=flange,
        ear=ear,
        material=site.frame_material,
    )
    layout.add(housing, fixed.then(z=bottom), role=f"{joint.name}/housing")
    for side, z in (("front", -_SUNK - bearing.width), ("rear", bottom)):
        layout.add(ball_bearing(bearing), fixed.then(z=z), role=bearing_role(joint).format(side))
    layout.add(bolt, *(fixed.then(at, -flange - site.thickness) for at in (ear, -ear)), role=f"{housing.name}/#/screw")
    tapped = [tapped_hole(screw, complex(fixed.points(at))) for at in (ear, -ear)]
    (site.cover_cuts if hanging else site.base_cuts).extend(
        [fitted_hole(seat.housing_diameter, axis, joint.name), *tapped]
    )
    site.footprint.append((axis, seat.housing_reach))
    first, second = (complex(fixed.points(at)) for at in (ear, -ear))
    site.pads += [Pad(axis, axis, seat.housing_diameter / 2 + seat.wall), Pad(first, second, _ear_radius(seat))]

    hubs, behind = hubs_on(site.module, joint, turning), len(joint.outboard)
    steps, end = _outer_end(joint, hubs[:behind], bottom, face)
    part = finish_overhung(
        layout, journals(steps, bearing, bottom, -_SUNK), joint, hubs[behind:], turning, site.material
    )
    lower, upper = sorted(map(fixed.height, (bottom + bearing.width / 2, -_SUNK - bearing.width / 2)))
    return MountedShaft(
        part=part, bearing=bearing, levels=(lower, upper), end=end, housing=housing, foot=fixed.height(-site.thickness)
    )


def _ear_radius(seat: Seat) -> float:
    return seat.screw.head_diameter / 2 + 2


def _ear_turn(module: Module, joint: Shaft) -> float:
    """The housing's rotation, in radians, that sets its lugs square to the line to the nearest housing in the plate.

    Raises Misfit if the two housings would collide.
    """
    axis = axis_of(module, joint)
    others = [
        other
        for other in module.each(Shaft)
        if other is not joint and other.in_frame and other.support is joint.support
    ]
    if not others:
        return 0.0
    nearest = min(others, key=lambda other: abs(axis_of(module, other) - axis))
    between = axis_of(module, nearest) - axis
    needed = (joint.seat.housing_diameter + nearest.seat.housing_diameter) / 2 + 2 * FLANGE_RIM + 1
    if abs(between) < needed:
        seats = joint.seat, nearest.seat
        raise Misfit(
            f"{joint.spacing or nearest.spacing}: the bearing housings of {joint.name} and {nearest.name} need "
            f"{needed:g} mm between their axes, and have {abs(between):.4g} mm.",
            utilisation=needed / max(abs(between), 1),
            remedies=smaller(*(name for seat in seats for name in (seat.size, f"{seat.label}_bearing"))),
        )
    return round(math.remainder(cmath.phase(between), math.pi), 12)


@memoised(64)
def _housing(
    name: str, seat: Seat, *, length: float, spigot: float, flange: float, ear: complex, material: Material
) -> Part:
    """A bearing housing with a two-bolt flange. Its top end is the spigot that goes into the plate."""
    bearing, barrel, ear_radius = bearing_of(seat), seat.housing_diameter, _ear_radius(seat)
    shoulder, rim = length - spigot, barrel / 2 + FLANGE_RIM
    return Part(
        name,
        (
            Slab(circle(barrel), 0, shoulder - flange),
            Slab(hub_with_arms(rim, (ear, ear_radius), (-ear, ear_radius)), shoulder - flange, shoulder),
            Slab(circle(barrel), shoulder, length, "h6", 1.6),
        ),
        (
            *bearing_pocket(bearing, 0j, length + FLOAT),
            Cut(circle(bearing.diameter), top=bearing.width, fit="H7", finish=1.6),
            *(clearance_hole(seat.screw, at) for at in (ear, -ear)),
        ),
        material,
        dimensions=(
            Radius(ear, ear + 1j * ear_radius, count=2),
            Radius(0j, rim, count=2),
        ),
    )
