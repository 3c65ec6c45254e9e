"""Eccentric bearing housings and sleeves, which are turned at assembly to set a centre distance.

The bores lie on the part's main axis. Its outside is turned about a second axis, the seat's `throw` away on −x.
"""

import cmath
import math

from linkcad.geometry.components.holes import FLOAT, bearing_pocket, fitted_hole
from linkcad.geometry.components.shaft_seats import Seat
from linkcad.geometry.part.dimensions import AngleDimension, Dimension, Distance, Radius
from linkcad.geometry.part.features import Cut, Slab
from linkcad.geometry.part.part import Part, PartCategory
from linkcad.geometry.planar.outline import Outline, Pen, circle, rectangle
from linkcad.memo import memoised
from linkcad.messages.text import Message
from linkcad.solver.arrays import round_down, round_up
from linkcad.standards.materials import Material
from linkcad.standards.set_screws import set_screw_for

SWING = math.radians(20)  # of an eccentric either way from mid-range; within it, the axis moves almost in a line
THROW_TOLERANCE = 0.03  # ± on the eccentricity, mm
GAUGING = 0.02  # how closely a gap is set with a gauge, and stays as the screws are tightened, mm
COLLAR = 5.0  # the height of the collar by which a sleeve is turned, mm
PIN_COLLAR = 4.0  # how far the sleeve of a pin stands out of its arm, mm
_PIN_SLEEVE = 1.6  # the least outside diameter of that sleeve, in those of its pin
PIN_THROW_TOLERANCE = 0.01  # ± on its eccentricity, mm
_SPARE = 1.2  # on a travel that is estimated before the shafts' overhangs are known
_LEAST_THROW = 1.0  # mm; less cannot be told by eye, or drawn
_RIM = 2.0  # of a flange or a collar around the barrel, mm
_DIMPLE = 2.0  # the diameter of the mark, mm


def throw_for(travel: float) -> float:
    """The eccentricity that moves an axis by `travel` mm either way, within the swing."""
    return max(_LEAST_THROW, round_up(_SPARE * travel / math.sin(SWING) + THROW_TOLERANCE, 0.5))


def drift(throw: float) -> float:
    """How far an eccentric may put its axis to the side of the line of centres, in mm."""
    return throw * (1 - math.cos(SWING)) + THROW_TOLERANCE


def screw_radius(seat: Seat) -> float:
    """The distance from a housing's spigot axis to its screws."""
    return _flange_radius(seat) - seat.screw.washer.diameter / 2 - 1


def _flange_radius(seat: Seat) -> float:
    return seat.housing_reach - seat.throw


def _half_flange(seat: Seat) -> float:
    for_washers = screw_radius(seat) * math.sin(SWING) + seat.screw.washer.diameter / 2 + 1
    return max(seat.housing_diameter / 2 + _RIM, round_up(for_washers, 0.5))


def swung_half_width(seat: Seat) -> float:
    """How far a housing's flange reaches along the line of centres at the end of its swing, in mm."""
    radius = _flange_radius(seat)
    return radius * math.sin(min(math.pi / 2, math.asin(_half_flange(seat) / radius) + SWING))


def _with_flats(centre: complex, radius: float, half_width: float) -> tuple[Outline, list[Dimension]]:
    """The outline and dimensions of a disc with two flats along x."""
    corner = complex(math.sqrt(radius**2 - half_width**2), half_width)
    first, second, third, fourth = (centre + at for at in (corner.conjugate(), corner, -corner.conjugate(), -corner))
    outline = Pen(first).around(centre, second).to(third).around(centre, fourth).close()
    return outline, [Radius(centre, centre + radius, count=2), Distance(first, second)]


def _arc_slots(seat: Seat) -> tuple[list[Cut], list[Dimension]]:
    """The two slots for a housing's screws, on +x and −x, and their dimensions."""
    centre, radius, half = complex(-seat.throw), screw_radius(seat), seat.screw.clearance_hole / 2
    outer, inner, cuts, sizes = radius + half, radius - half, [], list[Dimension]()
    for side in (1, -1):
        start, end = (side * cmath.rect(1, angle) for angle in (-SWING, SWING))
        pen = Pen(centre + outer * start).around(centre, centre + outer * end).to(centre + inner * end, 1.0)
        cuts.append(Cut(pen.around(centre, centre + inner * start, clockwise=True).to(pen.start, 1.0).close()))
        sizes.append(AngleDimension(centre, centre + radius * start, centre + radius * end))
    tip = centre + cmath.rect(radius, SWING)
    return cuts, [
        *sizes,
        Radius(centre, centre - outer, count=2),
        Radius(centre, centre - inner, count=2),
        Radius(tip, tip + 1j * half, count=4),
    ]


def _eccentric(
    name: str, seat: Seat, slabs: tuple[Slab, ...], cuts: list[Cut], sizes: list[Dimension], material: Material
) -> Part:
    """A part with a bearing seat in each end, its eccentricity dimensioned, and a dimple in its lower face."""
    bearing, centre = seat.bearing, complex(-seat.throw)
    assert bearing
    thick_side = round(centre.real / 2 - (seat.housing_diameter + bearing.diameter) / 4)
    return Part(
        name,
        slabs,
        (
            *bearing_pocket(bearing, 0j, slabs[-1].top + FLOAT),
            Cut(circle(bearing.diameter), top=bearing.width, fit="H7", finish=1.6),
            Cut(circle(_DIMPLE, thick_side), top=_DIMPLE / 2),
            *cuts,
        ),
        material,
        dimensions=(Distance(centre, 0j, 1, THROW_TOLERANCE), *sizes),
        notes=(Message("The outside is eccentric to the bores. The dimple marks the thick side of the wall."),),
    )


@memoised(32)
def eccentric_housing(
    name: str, seat: Seat, *, length: float, spigot: float, flange: float, material: Material
) -> Part:
    """A bearing housing whose flange has a slot for each screw. Its top end is the spigot that goes into the plate."""
    centre, shoulder = complex(-seat.throw), length - spigot
    barrel = circle(seat.housing_diameter, centre)
    outline, sizes = _with_flats(centre, _flange_radius(seat), _half_flange(seat))
    slots, slot_sizes = _arc_slots(seat)
    slabs = (
        Slab(barrel, 0, shoulder - flange),
        Slab(outline, shoulder - flange, shoulder),
        Slab(barrel, shoulder, length, "h6", 1.6),
    )
    return _eccentric(name, seat, slabs, slots, [*sizes, *slot_sizes], material)


@memoised(32)
def eccentric_sleeve(name: str, seat: Seat, *, length: float, material: Material) -> Part:
    """A bearing sleeve that passes through an arm. The collar at its lower end has flats for a spanner."""
    centre, radius = complex(-seat.throw), seat.housing_diameter / 2
    outline, sizes = _with_flats(centre, radius + _RIM + 1, radius + 0.5)
    slabs = Slab(outline, 0, COLLAR), Slab(circle(2 * radius, centre), COLLAR, length, "h6", 1.6)
    return _eccentric(name, seat, slabs, [], sizes, material)


def pin_sleeve_diameter(pin: float, throw: float) -> float:
    """The outside diameter of an eccentric sleeve round a pressed pin."""
    return round_up(max(_PIN_SLEEVE * pin, pin + 6) + 2 * throw, 2)


def pin_sleeve_reach(pin: float, throw: float) -> float:
    """The radius of the collar by which that sleeve is turned."""
    return pin_sleeve_diameter(pin, throw) / 2 + _RIM + 1


@memoised(16)
def eccentric_pin_sleeve(name: str, pin: float, throw: float, *, length: float, material: Material) -> Part:
    """A sleeve for a pressed pin, whose bore is at the origin. The collar at its lower end has flats for a spanner."""
    centre, radius = complex(-throw), pin_sleeve_diameter(pin, throw) / 2
    outline, sizes = _with_flats(centre, pin_sleeve_reach(pin, throw), radius + 1)
    collar = PIN_COLLAR - 1  # It stays clear of the arm, so that the sleeve can be set flush on the pin's side.
    return Part(
        name,
        (Slab(outline, 0, collar), Slab(circle(2 * radius, centre), collar, length, "h6", 1.6)),
        (fitted_hole(pin), Cut(circle(_DIMPLE, complex(-round_down(radius + throw))), top=_DIMPLE / 2)),
        material,
        dimensions=(Distance(centre, 0j, 1, PIN_THROW_TOLERANCE), *sizes),
        notes=(Message("The outside is eccentric to the bore. The dimple marks the thick side of the wall."),),
    )


def sleeve_eye_radius(diameter: float) -> float:
    """The radius of an arm's eye around a sleeve of this diameter, whose wall holds the thread of the set screw."""
    return round_up(diameter / 2 + set_screw_for(diameter / 2, inch=False).diameter)


def sleeve_set_screw(diameter: float) -> Part:
    """The set screw that clamps a sleeve of this diameter. It lies along +x, with its point at the origin."""
    radius = diameter / 2
    screw = set_screw_for(radius, inch=False, room=sleeve_eye_radius(diameter) - radius)
    half = screw.diameter / 2
    slab = Slab(rectangle(-1j * half, complex(screw.length, half)), -half, half, rod=True)
    return Part(f"set_screw_{screw.thread}", (slab,), designation=screw.designation, sort=PartCategory.KEY)


def sleeve_holes(diameter: float, centre: float, thickness: float, name: str) -> tuple[Cut, Cut]:
    """An arm's bore for a sleeve, at `centre` on the x axis, and the tapped hole for the set screw in the arm's end."""
    radius, way = diameter / 2, math.copysign(1, centre)
    screw = set_screw_for(radius, inch=False)
    half, level = screw.diameter / 2, thickness / 2
    reaches = round_down(math.sqrt(radius**2 - half**2) - 0.1, 0.1), sleeve_eye_radius(diameter) + 1
    left, right = sorted(centre + way * reach for reach in reaches)
    hole = rectangle(left - 1j * half, complex(right, half))
    bore = Cut(circle(2 * radius, centre), fit="H7", finish=1.6, name=name, grips=True)
    return bore, Cut(hole, level - half, level + half, radial=True, thread=screw.thread)
