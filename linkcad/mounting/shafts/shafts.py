"""Helpers for all mounted shafts, and the shaft that is overhung from bearings in a working part."""

import cmath
import math
from dataclasses import dataclass
from itertools import pairwise

from linkcad.checks import Misfit, smaller
from linkcad.geometry.components.bought import ball_bearing, locking_bush, shaft_collar
from linkcad.geometry.components.output_flange import OutputFlange
from linkcad.geometry.components.shaft_seats import PRESS_FIT, Seat
from linkcad.geometry.part.part import Part
from linkcad.geometry.part.place import Place
from linkcad.model.assembly import AssemblyBuilder
from linkcad.model.joints import Pivot, Shaft
from linkcad.model.module import Module
from linkcad.mounting.hardware.pins_and_rollers import sleeve
from linkcad.mounting.shafts.shaft_builder import Hub, ShaftBuilder
from linkcad.standards.bearings import Bearing
from linkcad.standards.collars import COLLARS
from linkcad.standards.fasteners import RINGS
from linkcad.standards.materials import Material
from linkcad.standards.shaft_ends import ShaftEnd

FLANGE_RIM = 2.0  # width of the flange around a housing's barrel, mm
_BEHIND_CLAMPED = 2.0  # from a shoulder to a clamped hub, mm; more than the tolerances between the two add up to
SEAT_SHORT = 0.5  # a pressed seat ends this far inside its hub, so that the shoulder alone locates that, mm
RELIEF = 0.2  # undersize between two journals, so that neither bearing is pressed farther than its own width, mm


@dataclass(frozen=True, kw_only=True)
class MountedShaft:
    """A shaft as mounted in its two bearings."""

    part: Part
    bearing: Bearing
    levels: tuple[float, float]  # z of each bearing's middle
    end: ShaftEnd | None = None  # the keyed end for a coupling, if any
    start: float = 0.0  # for an overhung shaft, the height of its outer end over the inner face of its plate
    flange: OutputFlange | None = None  # in place of that end
    housing: Part | None = None  # the bearing housing of a shaft that is overhung from a plate
    foot: float = 0.0  # z of the plate's face on which the housing is bolted, or of its middle between two flange units
    pillow_block: Part | None = None  # a further bearing, which stands on the user's frame
    flanged: bool = False  # whether it runs in bought flange bearing units


def bearing_of(seat: Seat) -> Bearing:
    assert seat.bearing, "only a mounted module has shafts"
    return seat.bearing


def bearing_role(joint: Shaft) -> str:
    """The role of the shaft's bearings, with `{}` for the side. An overhung shaft's front bearing is next to its hubs."""
    return f"{joint.name}/{{}}/bearing"


def shaft_place(module: Module, joint: Pivot) -> Place:
    """The place of the shaft's axis on the body that it turns with."""
    hub = module.locate(joint.hubs[0])
    return Place(hub.body, hub.centre)


def axis_of(module: Module, joint: Pivot) -> complex:
    """The shaft's axis in the frame's coordinates, in the position in which the machine is drawn."""
    place = shaft_place(module, joint)
    at = complex(module.course(place.body, place.at)[0])
    return complex(round(at.real, 9), round(at.imag, 9))


def hubs_on(module: Module, joint: Shaft, place: Place) -> list[Hub]:
    """The shaft's hubs, lowest first, in the coordinates of `place`."""
    way, hubs = -1 if place.flipped else 1, []
    for located in map(module.locate, joint.hubs):
        assert located.piece
        bottom, top = sorted(round(way * (z - place.z), 9) for z in (located.bottom, located.top))
        part, on_body = located.piece.part, located.piece.place
        keyway = next((cut.keyway for cut in part.cuts if cut.keyway), None)
        turn = on_body.turn + (-1 if on_body.flipped else 1) * (keyway.angle if keyway else 0.0)
        hubs.append(Hub(bottom, top, way * turn, located.piece.role, keyway.key if keyway and part.owned else None))
    return sorted(hubs, key=lambda hub: hub.bottom)


def ear_turn(module: Module, joint: Shaft) -> float:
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


def hub_seats(
    layout: AssemblyBuilder,
    steps: ShaftBuilder,
    joint: Shaft,
    hubs: list[Hub],
    place: Place,
    material: Material,
    top: float | None = None,
) -> ShaftBuilder:
    """Continue an overhung shaft through its hubs, up to `top` or as short as may be, and add what holds them.

    That is a locking bush or a press fit, or else a shoulder or a collar, a sleeve in any gap between hubs, and a retaining ring.
    """
    seat = joint.seat
    if not seat.unit:
        # A clamped hub is set along the shaft, so the shoulder, which is then the bearing's alone, stands back from it.
        room = min(_BEHIND_CLAMPED, (hubs[0].bottom - steps.top) / 2) if seat.bush else 0.0
        steps.step(seat.collar, hubs[0].bottom - room)
    if seat.bush:
        [hub] = hubs
        layout.add(locking_bush(seat.bush), place.then(z=hub.top), role=f"{joint.name}/{hub.role}/bush")
        return steps.step(seat.diameter, top or hub.top + seat.end_length, "h6")
    if seat.pressed:  # The hub slides over what lies beyond its seat.
        steps.step(seat.diameter, hubs[-1].top - SEAT_SHORT, PRESS_FIT)
        return steps.step(seat.diameter, top, "h6") if top else steps
    if seat.unit:
        collar = place.then(z=hubs[0].bottom - seat.collar_width)
        layout.add(shaft_collar(COLLARS[seat.diameter]), collar, role=f"{joint.name}/collar")
    for number, (lower, upper) in enumerate(pairwise(hubs), 1):
        if (gap := round(upper.bottom - lower.top, 6)) > 0:
            name = joint.sleeve_name if len(hubs) == 2 else f"{joint.sleeve_name}_{number}"
            part = sleeve(name, shaft=seat.diameter, outside=seat.collar, length=gap, material=material)
            layout.add(part, place.then(z=lower.top), role=f"{joint.name}/{upper.role}/sleeve")
    return steps.seat(seat.diameter, *hubs).ring_over(seat.diameter, top, holds="hubs")


def journals(steps: ShaftBuilder, bearing: Bearing, bottom: float, top: float) -> ShaftBuilder:
    """Add a retaining ring and, above it, journals for two bearings whose outer faces are at `bottom` and `top`."""
    steps.ring_under(bearing.bore, bottom, holds="bearings").step(bearing.bore, bottom + bearing.width, "k6")
    return steps.step(bearing.bore - RELIEF, top - bearing.width).step(bearing.bore, top, "k6")


def put_carried(layout: AssemblyBuilder, module: Module, joint: Shaft, material: Material) -> MountedShaft:
    """Add a shaft that runs in one working part, with a bearing in each face, and has its hubs overhung above it."""
    seat, bearing, place = module.locate(joint.carrier[0]), bearing_of(joint.seat), shaft_place(module, joint)
    bottoms = seat.bottom, seat.top - bearing.width
    rear, front = (Place(seat.body, seat.centre, z) for z in bottoms)
    layout.add_pair(ball_bearing(bearing), rear, front, role=bearing_role(joint))
    steps = journals(ShaftBuilder(seat.bottom - RINGS[bearing.bore].end_length), bearing, seat.bottom, seat.top)
    hub_seats(layout, steps, joint, hubs_on(module, joint, place), place, material)
    part = steps.put(layout, joint.part_name, material, place, role=joint.name)
    return MountedShaft(
        part=part, bearing=bearing, levels=(bottoms[0] + bearing.width / 2, seat.top - bearing.width / 2)
    )
