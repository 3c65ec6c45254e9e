"""An overhung shaft in a flanged bearing housing, which is bolted to the outside of the base or the cover."""

from dataclasses import replace

from linkcad.geometry.components.bought import ball_bearing, cap_screw, plain_washer
from linkcad.geometry.components.eccentrics import eccentric_housing, screw_radius
from linkcad.geometry.components.holes import FLOAT, bearing_pocket, clearance_hole, fitted_hole, tapped_hole
from linkcad.geometry.components.shaft_seats import Seat
from linkcad.geometry.part.dimensions import Radius
from linkcad.geometry.part.drawing_limits import rounded
from linkcad.geometry.part.features import Cut, Slab
from linkcad.geometry.part.part import Part
from linkcad.geometry.part.place import Place
from linkcad.geometry.planar.outline import circle, hub_with_arms
from linkcad.memo import memoised
from linkcad.model.combining import input_shaft
from linkcad.model.joints import Shaft, Support
from linkcad.mounting.frames.frame_builder import FrameBuilder, Pad
from linkcad.mounting.shafts.eccentric import housing_turn, line_of_centres
from linkcad.mounting.shafts.overhung_shaft import put_overhung_shaft
from linkcad.mounting.shafts.shafts import (
    FLANGE_RIM,
    MountedShaft,
    axis_of,
    bearing_of,
    bearing_role,
    ear_turn,
    journals,
    shaft_place,
)
from linkcad.solver.arrays import round_down, round_up
from linkcad.solver.motion import FRAME
from linkcad.standards.materials import Material

_SUNK = 1.0  # a housing ends this far inside the plate, clear of what is bolted on there
_SCREW_SUNK = 1.5  # a screw ends at least this far inside the plate


def _bolt_and_flange(site: FrameBuilder, seat: Seat) -> tuple[Part, float]:
    """The housing's screw and flange thickness, chosen so that a stock screw ends inside the plate."""
    screw, washer = seat.screw, seat.screw.washer.thickness if seat.throw else 0
    engaged = round_down(min(site.thickness - _SCREW_SUNK, 2 * screw.diameter), 0.5)
    bolt = cap_screw(screw, min(length for length in screw.lengths if length >= engaged + screw.diameter + washer))
    return bolt, round(bolt.top - engaged - washer, 6)


def _length(site: FrameBuilder, seat: Seat) -> float:
    bearing, flange = bearing_of(seat), _bolt_and_flange(site, seat)[1]
    return round_up(max(2 * bearing.width + seat.span_ratio * bearing.bore, site.thickness + flange + 5))


def housing_end(site: FrameBuilder, joint: Shaft) -> float:
    """The z of the outer end of a housing in the base."""
    return site.floor - _SUNK - _length(site, joint.seat)


def put_overhung(site: FrameBuilder, joint: Shaft) -> MountedShaft:
    """Add an overhung shaft with its two ball bearings, its housing, and their holes in the base or the cover."""
    seat, bearing, screw, layout = joint.seat, bearing_of(joint.seat), joint.seat.screw, site.layout
    hanging, axis = joint.support is Support.ABOVE, axis_of(site.module, joint)
    # Both places have z = 0 in the plate's inner face.
    face = site.ceiling if hanging else site.floor
    fixed = Place(FRAME, axis, face, (housing_turn if seat.throw else ear_turn)(site.module, joint), hanging)
    turning = shaft_place(site.module, joint).then(z=face, flipped=hanging)

    (bolt, flange), length, name = _bolt_and_flange(site, seat), _length(site, seat), f"{joint.label}_housing"
    bottom, spigot, material = -_SUNK - length, site.thickness - _SUNK, site.frame_material
    if seat.throw:
        ears = complex(screw_radius(seat) - seat.throw), complex(-screw_radius(seat) - seat.throw)
        housing = eccentric_housing(name, seat, length=length, spigot=spigot, flange=flange, material=material)
    else:
        ear = 1j * round_down(seat.housing_reach - _ear_radius(seat), 0.5)
        ears = ear, -ear
        housing = _housing(name, seat, length=length, spigot=spigot, flange=flange, ear=ear, material=material)
    layout.add(housing, fixed.then(z=bottom), role=f"{joint.name}/housing")
    for side, z in (("front", -_SUNK - bearing.width), ("rear", bottom)):
        layout.add(ball_bearing(bearing), fixed.then(z=z), role=bearing_role(joint).format(side))
    under_head = -flange - site.thickness
    if seat.throw:
        under_head -= screw.washer.thickness
        layout.add(plain_washer(screw.washer), *(fixed.then(at, under_head) for at in ears), role=f"{name}/#/washer")
    layout.add(bolt, *(fixed.then(at, under_head) for at in ears), role=f"{name}/#/screw")
    first, second = (complex(fixed.points(at)) for at in ears)
    centre = rounded(complex(fixed.points(-seat.throw))) if seat.throw else axis
    (site.cover_cuts if hanging else site.base_cuts).extend(
        [fitted_hole(seat.housing_diameter, centre, joint.name), tapped_hole(screw, first), tapped_hole(screw, second)]
    )
    site.footprint.append((axis, seat.housing_reach))
    site.pads += [Pad(centre, centre, seat.housing_diameter / 2 + seat.wall), Pad(first, second, _ear_radius(seat))]
    if seat.throw and joint is input_shaft(site.module):  # No window may weaken the plate that holds a preload.
        site.pads.append(Pad(axis, axis + line_of_centres(site.module, joint), seat.housing_reach))

    shaft = put_overhung_shaft(
        site,
        joint,
        turning,
        bottom=bottom,
        levels=(bottom + bearing.width / 2, -_SUNK - bearing.width / 2),
        through_bearings=lambda steps: journals(steps, bearing, bottom, -_SUNK),
    )
    return replace(shaft, housing=housing, foot=fixed.height(-site.thickness))


def _ear_radius(seat: Seat) -> float:
    return seat.screw.head_diameter / 2 + 2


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
